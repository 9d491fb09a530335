package org.nomarl.experiments.internal.bridge;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Interruption;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.tables.ObservationRows;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Policy;

/** A policy that is implemented in another language, and is queried on a batch of observations in each call. */
public record ForeignPolicy(Problem problem, ForeignPolicy.Chooser chooser, Draws draws) implements JointPolicy {
    public interface Chooser {
        /** Maps observations {@code [row * width + column]} to actions {@code [row * subchannels + subchannel]}. */
        long[] choose(float[] observations);
    }

    /** The number of choices for one subchannel. With several subchannels, an extra last choice leaves it idle. */
    static int choices(Problem problem) {
        return problem.actionCount() + (problem.subchannels() > 1 ? 1 : 0);
    }

    static int checked(long action, int count) {
        if (action < 0 || action >= count) {
            throw new InvalidInputException(
                    "action " + action + " does not exist; actions are numbered from 0 to " + (count - 1));
        }
        return (int) action;
    }

    ForeignPolicy drawing(Draws found) {
        return new ForeignPolicy(problem, chooser, found);
    }

    @Override
    public boolean isRandomized() {
        return draws != Draws.NONE;
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        // Episodes must be independent, so if a call's rows would share a draw, each row gets its own call.
        return draws == Draws.FOR_EACH_CALL
                ? Arrays.stream(states).map(state -> inOneCall(state)[0]).toArray(JointAction[]::new)
                : inOneCall(states);
    }

    /** The states as observations, {@code [row * width + column]}. */
    static float[] rows(Problem problem, State[] states) {
        Interruption.check();
        FloatBuffer rows = FloatBuffer.allocate(states.length * ObservationRows.width(problem));
        for (State state : states) {
            ObservationRows.write(problem, state, value -> rows.put((float) value));
        }
        return rows.array();
    }

    JointAction[] inOneCall(State... states) {
        long[] numbers = states.length == 0 ? new long[0] : chooser.choose(rows(problem, states));
        return IntStream.range(0, states.length)
                .mapToObj(row -> problem.sent(
                        subchannel -> checked(numbers[row * problem.subchannels() + subchannel], choices(problem))))
                .toArray(JointAction[]::new);
    }

    /** Lets foreign code query a Java policy. Both arrays have the layouts of {@link Chooser#choose}. */
    public static int[] ask(Policy policy, Problem problem, float[] observations) {
        int width = ObservationRows.width(problem);
        State[] states = IntStream.range(0, observations.length / width)
                .mapToObj(row -> {
                    double[] values = IntStream.range(row * width, (row + 1) * width)
                            .mapToDouble(at -> observations[at])
                            .toArray();
                    Checks.range("slots left", values[0], 1, problem.slots());
                    for (UserProcess process : problem.reliableProcesses()) {
                        Checks.range("packets left", values[1 + process.index()], 0, process.packets());
                    }
                    return ObservationRows.read(problem, values)
                            .orElseThrow(() -> new InvalidInputException("observation " + Numbers.brief(values)
                                    + " shows a queue or an age that cannot occur in this scenario"));
                })
                .toArray(State[]::new);
        return Arrays.stream(policy.choose(problem, states, new int[states.length]))
                .map(JointAction::numbers)
                .flatMapToInt(sent -> IntStream.range(0, problem.subchannels())
                        .map(subchannel -> subchannel < sent.length ? sent[subchannel] : problem.actionCount()))
                .toArray();
    }
}

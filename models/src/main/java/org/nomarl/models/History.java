package org.nomarl.models;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;

/**
 * Encodes the latest actions and acknowledgements as one small integer; 0 means that nothing was seen yet.
 *
 * <p>Each slot leaves a <em>trace</em> for each user: whether it acknowledged, and a grade of how hard its signal was
 * to decode. An acknowledged hard signal indicates a strong channel, and a lost easy one a deep fade.
 */
public final class History {
    /** Signals are graded from 1 (easiest to decode) to this; grade 0 leaves no trace. */
    public static final int GRADES = 4;

    private static final int TRACES = 2 * GRADES + 1;
    private static final int MOST_SLOTS = 8;
    private static final int MOST_CODES = 100_000;
    private static final History NONE = new History();

    private final @Nullable Problem problem;
    private final int slots;
    private final int[] grades;

    /** One slot's code, {@code [transmission][pattern]}. The codes of a slot's subchannels add up. */
    private final int[][] signatureOfPattern;

    private final List<List<Integer>> signals = new ArrayList<>();
    private final int size;
    private final boolean inferred;

    private History() {
        problem = null;
        inferred = false;
        slots = 0;
        grades = new int[0];
        signatureOfPattern = new int[0][];
        size = 1;
    }

    private History(Problem problem, int slots, int[] grades, boolean inferred) {
        this.problem = problem;
        this.inferred = inferred;
        this.slots = slots;
        this.grades = grades.clone();
        signatureOfPattern = new int[problem.actionCount()][];
        Map<List<Integer>, Integer> signatures = new LinkedHashMap<>();
        int users = problem.users().size();
        int every = problem.subchannels() == 1 ? 1 : checkedCodes(Math.pow(TRACES, users), slots);
        IntStream.range(0, every)
                .forEach(code -> signatures.put(
                        IntStream.range(0, users)
                                .mapToObj(user -> code / (int) Math.pow(TRACES, user) % TRACES)
                                .toList(),
                        code));
        for (int action = 0; action < signatureOfPattern.length; action++) {
            signatureOfPattern[action] = new int[problem.transmission(action).patternCount()];
            for (int pattern = 0; pattern < signatureOfPattern[action].length; pattern++) {
                List<Integer> heard =
                        new ArrayList<>(Collections.nCopies(problem.users().size(), 0));
                for (Signal signal : problem.action(action).signals()) {
                    heard.set(signal.user(), trace(signal, (pattern & signal.bit()) != 0));
                }
                signatures.putIfAbsent(heard, signatures.size());
                signatureOfPattern[action][pattern] = requireNonNull(signatures.get(heard));
            }
        }
        signals.addAll(signatures.keySet());
        size = (int) Math.pow(checkedCodes(signals.size(), slots), slots);
    }

    private static int checkedCodes(double perSlot, int slots) {
        double codes = Math.pow(perSlot, slots);
        if (codes > MOST_CODES) {
            throw new InvalidInputException("a memory of " + slots + " slots makes " + Numbers.count(codes)
                    + " histories here, above the limit of " + Numbers.count(MOST_CODES) + "; remember fewer slots");
        }
        return (int) perSlot;
    }

    public static History none() {
        return NONE;
    }

    /** A history with these signal grades, laid out as {@code [action * superposedUsers + position]}. */
    public static History of(Problem problem, int slots, int[] grades) {
        return checked(problem, slots, grades, false);
    }

    /**
     * A history for a model-free learner, which sees no acknowledgements. It infers a reliable user's from a fall in
     * its backlog, and every served throughput user's from a positive reward.
     */
    public static History inferred(Problem problem, int slots, int[] grades) {
        return checked(problem, slots, grades, true);
    }

    private static History checked(Problem problem, int slots, int[] grades, boolean inferred) {
        Checks.range("memory", slots, 0, MOST_SLOTS);
        if (slots == 0) {
            return NONE;
        }
        if (grades.length != problem.signalCount()) {
            throw new InvalidInputException("grades", "needs one entry per action and position");
        }
        Arrays.stream(grades).forEach(grade -> Checks.range("grades", grade, 0, GRADES));
        return new History(problem, slots, grades, inferred);
    }

    public boolean isInferred() {
        return inferred;
    }

    public int slots() {
        return slots;
    }

    /** The number of codes. */
    public int size() {
        return size;
    }

    public int[] grades() {
        return grades.clone();
    }

    /** The code after one more slot, which was played in the state {@code from}. */
    public int next(int history, State from, int action, Step step) {
        return problem == null ? 0 : next(history, from, problem.action(action), step);
    }

    public int next(int history, State from, JointAction action, Step step) {
        if (problem == null || !inferred) {
            return next(history, action, step.acks());
        }
        long acks = 0;
        for (Signal signal : action.signals()) {
            boolean served = signal.isReliable()
                    ? wasDelivered(problem.processes().get(signal.payload()), from, step.state())
                    : step.reward() > 0;
            acks |= (served ? 1L : 0L) << signal.user();
        }
        return next(history, action, acks);
    }

    /** Whether the next state differs from the one that the same arrival would give without a delivery. */
    private static boolean wasDelivered(UserProcess process, State from, State next) {
        int arrived = process.arrived(next.of(process), next.slotsLeft());
        return next.of(process) != process.advance(from.of(process), next.slotsLeft(), arrived);
    }

    /** The trace that a signal leaves for its user, coded as in {@link #signal}. */
    public int trace(Signal signal, boolean acknowledged) {
        int grade = slots == 0 ? 0 : grades[signal.id()];
        return grade == 0 ? 0 : 2 * grade - (acknowledged ? 1 : 0);
    }

    /** The code after one more slot with these acknowledgements, observed or inferred. */
    public int next(int history, int action, long acks) {
        return problem == null ? 0 : next(history, problem.action(action), acks);
    }

    public int next(int history, JointAction action, long acks) {
        if (problem == null) {
            return 0;
        }
        long code = (long) history * signals.size();
        for (Transmission sent : action.transmissions()) {
            code += signatureOfPattern[sent.number()][sent.pattern(acks)];
        }
        return (int) (code % size);
    }

    /**
     * One user's trace: 0 for none, {@code 2·grade − 1} for an acknowledgement, {@code 2·grade} for a decoding error.
     *
     * @param age how many slots before the latest one
     */
    public int signal(int history, int age, int user) {
        int code = history;
        for (int older = 0; older < age; older++) {
            code /= signals.size();
        }
        return signals.get(code % signals.size()).get(user);
    }
}

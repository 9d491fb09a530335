package org.nomarl.models.internal;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;

/**
 * A policy that transmits at least once to every reliable user. Each user has a turn in one of the last slots. If
 * nothing has been delivered to it by then, it is served in that turn, overriding the base policy. So its unserved share is 0 by
 * construction, and needs no estimate.
 *
 * <p>With traffic, a message that is still whole has its turn in its last slot. More such messages than subchannels
 * can fall due at once, so there the unserved share is only small, and searches also measure it.
 */
public final class LastAttempt implements JointPolicy, PerUserPolicy {
    private final Problem problem;
    private final History history;
    private final Policy base;
    private final List<UserProcess> waiting;
    private final List<UserProcess> queues;

    /** How many users share a turn's transmission; 1 unless an episode has fewer transmissions than users. */
    private final int perTransmission;

    /** A cache of the transmission to send, keyed by the bit mask of the users to serve. */
    private final Map<Long, Transmission> attempts = new ConcurrentHashMap<>();

    LastAttempt(Problem problem, History history, Policy base) {
        this.history = history;
        this.problem = problem;
        this.base = base;
        waiting = problem.reliableProcesses().stream()
                .filter(process -> process.packets() > 0 && !process.evolves())
                .toList();
        queues = problem.reliableProcesses().stream()
                .filter(process ->
                        process.evolves() && process.maxRate() > 0 && problem.maxOutages()[process.index()] < 1)
                .toList();
        perTransmission = 1 + (waiting.size() - 1) / (problem.slots() * problem.subchannels());
    }

    /** Refuses a problem in which some reliable user can never have a turn. */
    public static void check(Problem problem) {
        LastAttempt turns = new LastAttempt(problem, History.none(), (state, history) -> 0);
        if (turns.perTransmission > problem.actions().superposedUsers()
                || turns.waiting.stream().anyMatch(process -> process.maxRate() == 0)) {
            throw new InvalidInputException(
                    "--no-dropping needs a transmission to every reliable user in each episode, and these slots, subchannels and rates cannot give that");
        }
    }

    /** Adds the last attempts to each component. A table stays a table, so that it can still be scored exactly. */
    public static Mixture addTo(Mixture mixture) {
        Problem problem = mixture.problem();
        return mixture.map(problem, policy -> {
            Policy attempting = new LastAttempt(problem, mixture.history(), policy);
            return policy instanceof TablePolicy table
                    ? TablePolicy.of(
                            problem, mixture.history(), attempting, table.grid(), cell -> valuesIn(table.grid(), cell))
                    : attempting;
        });
    }

    /** Values of the features that lie in this cell. */
    private static double[] valuesIn(FeatureGrid grid, int cell) {
        int[] intervals = grid.intervals(cell);
        return IntStream.range(0, intervals.length)
                .mapToDouble(at -> intervals[at] == 0 ? -Double.MAX_VALUE : grid.cuts(at)[intervals[at] - 1])
                .toArray();
    }

    Problem problem() {
        return problem;
    }

    History history() {
        return history;
    }

    Policy base() {
        return base;
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        JointAction[] actions = base.choose(problem, states, histories);
        Arrays.setAll(actions, at -> withAttempts(states[at], actions[at]));
        return actions;
    }

    private JointAction withAttempts(State state, JointAction wanted) {
        int perSlot = perTransmission * problem.subchannels();
        int first = (state.slotsLeft() - 1) * perSlot;
        if (first >= waiting.size() && queues.isEmpty()) {
            return wanted;
        }
        long[] dueBySubchannel = new long[problem.subchannels()];
        for (int turn = first; turn < Math.min(waiting.size(), first + perSlot); turn++) {
            UserProcess process = waiting.get(turn);
            dueBySubchannel[(turn - first) / perTransmission] |=
                    state.of(process) == process.start() ? 1L << process.user() : 0;
        }
        for (UserProcess queue : queues) {
            int own = state.of(queue);
            if (queue.cost(own, state.slotsLeft()) > 0
                    && queue.sizes()
                            .contains(
                                    queue.waiting(own, state.slotsLeft()).get(0).packets())) {
                addToEmptiest(dueBySubchannel, queue.user());
            }
        }
        if ((Arrays.stream(dueBySubchannel).sum() & ~wanted.served()) == 0) {
            return wanted;
        }
        IntArrayList sent = new IntArrayList();
        long served = 0;
        for (Transmission next : Stream.concat(
                        Arrays.stream(dueBySubchannel)
                                .filter(due -> due != 0)
                                .mapToObj(due -> attempts.computeIfAbsent(due, this::mostRobust)),
                        wanted.transmissions().stream())
                .toList()) {
            if (sent.size() < problem.subchannels() && (served & next.served()) == 0) {
                sent.add(next.number());
                served |= next.served();
            }
        }
        return problem.jointAction(sent.toArray());
    }

    private void addToEmptiest(long[] usersBySubchannel, int user) {
        int emptiest = 0;
        for (int at = 1; at < usersBySubchannel.length; at++) {
            emptiest =
                    Long.bitCount(usersBySubchannel[at]) < Long.bitCount(usersBySubchannel[emptiest]) ? at : emptiest;
        }
        if (Long.bitCount(usersBySubchannel[emptiest]) < problem.actions().superposedUsers()) {
            usersBySubchannel[emptiest] |= 1L << user;
        }
    }

    /** The most robust transmission to these users: the fewest signals, then the least rate per power. */
    private Transmission mostRobust(long users) {
        return IntStream.range(0, problem.actionCount())
                .mapToObj(problem::transmission)
                .filter(sent -> (users & ~sent.served()) == 0)
                .min(Comparator.<Transmission>comparingInt(
                                sent -> sent.signals().size())
                        .thenComparingDouble(sent -> sent.signals().stream()
                                .filter(signal -> (users >>> signal.user() & 1) != 0)
                                .mapToDouble(signal -> signal.rate() / signal.power())
                                .sum()))
                .orElseThrow();
    }

    @Override
    public boolean isRandomized() {
        return base.isRandomized();
    }

    @Override
    public boolean isTransferable() {
        return base instanceof PerUserPolicy own && own.isTransferable();
    }

    @Override
    public Policy forUsers(Problem other, int[] like) {
        return new LastAttempt(other, history, ((PerUserPolicy) base).forUsers(other, like));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LastAttempt attempting && base.equals(attempting.base);
    }

    @Override
    public int hashCode() {
        return base.hashCode();
    }
}

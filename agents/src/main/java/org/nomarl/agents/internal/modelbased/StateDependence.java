package org.nomarl.agents.internal.modelbased;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.play.Slot;

/**
 * Tests whether slots may be replayed from other states. Rewards, costs and backlogs must follow the rules exactly.
 * Misses are tested against traits of the state by Mantel's (1963) trend test, with a stratum for each signal.
 */
final class StateDependence {

    private static final int PERIODS = 8;
    private static final int SLOT_TRAITS = PERIODS + 2;
    private static final int TRAITS = SLOT_TRAITS + 2;

    private final Problem problem;

    private final int tested;
    /** By signal: tries and misses, then each trait's sum, its sum of squares and its sum over misses. */
    private final Map<Integer, double[]> sums = new TreeMap<>();

    private final double[] traits = new double[TRAITS];

    /** Skips the backlog's traits for a learner with memory, since under slow fading a backlog predicts misses. */
    StateDependence(Problem problem, boolean remembers) {
        this.problem = problem;

        tested = remembers ? SLOT_TRAITS : TRAITS;
    }

    /** Returns the rule that the slot breaks, if any. */
    Optional<String> add(Slot slot) {
        for (Signal signal : slot.action().signals()) {
            describe(slot.state(), signal);
            double missed = signal.isAcknowledged(slot.acks()) ? 0 : 1;
            double[] own = sums.computeIfAbsent(signal.id(), unused -> new double[2 + 3 * TRAITS]);
            own[0]++;
            own[1] += missed;
            for (int trait = 0; trait < TRAITS; trait++) {
                own[2 + 3 * trait] += traits[trait];
                own[3 + 3 * trait] += traits[trait] * traits[trait];
                own[4 + 3 * trait] += traits[trait] * missed;
            }
        }
        return brokenRule(
                slot, Step.of(problem, slot.state(), slot.action(), slot.acks(), problem.arrivals(slot.next())));
    }

    private static Optional<String> brokenRule(Slot slot, Step expected) {
        if (Math.abs(slot.reward() - expected.reward()) > 1e-9) {
            return Optional.of("its reward is not the packets delivered (" + Numbers.brief(slot.reward())
                    + " in a slot that delivered " + Numbers.brief(expected.reward()) + ")");
        }
        if (!slot.next().withFeatures().equals(expected.state())) {
            return Optional.of("its packets left do not follow from the acknowledgements");
        }
        if (!Arrays.equals(slot.costs(), expected.costs())) {
            return Optional.of(
                    "its costs are not those of its limits, such as 1 for packets left at the deadline and 0 otherwise");
        }
        return Optional.empty();
    }

    /** Fills in the traits. For a throughput user, the backlog is that of all reliable users together. */
    private void describe(State state, Signal signal) {
        Arrays.fill(traits, 0);
        traits[(state.slotsLeft() - 1) * PERIODS / problem.slots()] = 1;
        traits[PERIODS] = (double) state.slotsLeft() / problem.slots();
        traits[PERIODS + 1] = state.slotsLeft() == 1 ? 1 : 0;
        double left = 0;
        double payload = 0;
        for (UserProcess each : problem.processes()) {
            if (!signal.isReliable() || each.user() == signal.user()) {
                left += each.backlog(state.of(each));
                payload += each.packets();
            }
        }
        traits[SLOT_TRAITS] = left / Math.max(1, payload);
        traits[SLOT_TRAITS + 1] = left == 0 ? 1 : 0;
    }

    /** Returns a description if some user's misses clearly depend on the state. */
    Optional<String> found() {
        ActionTable actions = problem.actions();
        int width = actions.superposedUsers();
        ZTest test = ZTest.among((double) tested * problem.users().size());
        for (int trait = 0; trait < tested; trait++) {
            double[] excess = new double[problem.users().size()];
            double[] variance = new double[excess.length];
            for (Map.Entry<Integer, double[]> entry : sums.entrySet()) {
                int user = actions.user(entry.getKey() / width, entry.getKey() % width);
                double[] own = entry.getValue();
                double errorProbability = own[1] / own[0];
                double sum = own[2 + 3 * trait];
                excess[user] += own[4 + 3 * trait] - sum * errorProbability;
                variance[user] += errorProbability
                        * (1 - errorProbability)
                        * Math.max(0, own[0] * own[3 + 3 * trait] - sum * sum)
                        / Math.max(1, own[0] - 1);
            }
            for (int user = 0; user < excess.length; user++) {
                if (test.isCountOff(excess[user], variance[user])) {
                    return Optional.of("user " + (user + 1) + "'s acknowledgements depend on the "
                            + (trait < SLOT_TRAITS ? "slots" : "packets") + " left");
                }
            }
        }
        return Optional.empty();
    }

    void save(DataOutput out) throws IOException {
        Binary.write(out, sums.keySet().stream().mapToInt(key -> key).toArray());
        Binary.write(out, sums.values().toArray(double[][]::new));
    }

    void restore(DataInput in) throws IOException {
        int[] keys = Binary.readInts(in);
        double[][] rows = Binary.readRows(in);
        IntStream.range(0, keys.length).forEach(at -> sums.put(keys[at], rows[at]));
    }
}

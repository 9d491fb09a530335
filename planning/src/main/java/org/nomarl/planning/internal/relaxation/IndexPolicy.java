package org.nomarl.planning.internal.relaxation;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.PerUserPolicy;
import org.nomarl.models.internal.choice.BatchedMatching;
import org.nomarl.models.internal.choice.TransmissionCatalog;
import org.nomarl.models.internal.choice.UserContexts;

/**
 * The relaxation's index policy. In each slot it takes the action whose services' indices add up to most, less the
 * price of power. A reliable user's index is its marginal value m, and a throughput user's is its Lagrangian reward.
 * Marginal values are tabulated at several price scales, and each slot uses the scale whose dual bound on the rest of
 * the episode is lowest. That is a higher scale when more is left to deliver than the prices foresaw.
 *
 * @param earnings the throughput users' indices, {@code [user][context * services + service]}, in packets
 * @param parts by user, the number of intervals into which its placements are cut
 * @param classes by user, the number of contexts per placement
 * @param priceScales {@code [region][price scale]}
 * @param silence the transmission for a single subchannel where nothing is worth sending
 * @param swaps whether pairs are matched by local search. The policies of release 0.3.0 use branch and bound.
 * @param tieBreak the largest share by which a throughput user's index is perturbed, by a hash of the state. Users
 *     with floors tie at the best multipliers, and without it one of them would take all the slots that they share.
 */
record IndexPolicy(
        TransmissionCatalog catalog,
        UserContexts contexts,
        double[][] earnings,
        double powerPrice,
        int[] parts,
        int[] classes,
        PriceScale[][] priceScales,
        int silence,
        boolean swaps,
        double tieBreak)
        implements JointPolicy, PerUserPolicy {
    /** The index of a user whom a delivery would not help: just below 0, so that silence wins a tie. */
    private static final float NEEDLESS = -1e-3f;

    /**
     * The tables for one price scale, in packets. States are numbered as in {@link UserSubproblem}.
     *
     * @param supply {@code [slotsLeft]}, the mean of max R summed over those slots, less the margin of caution
     * @param payments the cost-to-go V, {@code [reliable user][slotsLeft][state]}; empty if there is only one scale
     * @param marginalValues m, {@code [reliable user][slotsLeft][state * services + service]}
     */
    record PriceScale(double[] supply, float[][][] payments, float[][][] marginalValues) {}

    static long floors(Problem problem) {
        return problem.limits().stream()
                .filter(limit -> limit.profile().perPacket() != 0)
                .count();
    }

    static boolean hasCompetingFloors(Problem problem) {
        return floors(problem) > 1;
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        Problem problem = catalog.problem();
        JointAction[] actions = new JointAction[states.length];
        int batches = (states.length - 1) / BatchedMatching.MOST_LANES + 1;
        int lanes = (states.length + batches - 1) / batches;
        BatchedMatching matchings = swaps
                ? BatchedMatching.quick(catalog, powerPrice, lanes)
                : new BatchedMatching(catalog, powerPrice, lanes);
        for (int first = 0; first < states.length; first += lanes) {
            int count = Math.min(lanes, states.length - first);
            for (int lane = 0; lane < count; lane++) {
                setValues(states[first + lane], matchings, lane);
            }
            matchings.evaluate();
            for (int lane = 0; lane < count; lane++) {
                IntArrayList sent = new IntArrayList(problem.subchannels());
                matchings.fill(lane, (table, offer, users) -> sent.add(table.numbers()[offer]));
                actions[first + lane] = sent.isEmpty() && problem.subchannels() == 1
                        ? problem.action(silence)
                        : problem.jointAction(sent.toArray());
            }
        }
        return actions;
    }

    @Override
    public Policy forUsers(Problem other, int[] like) {
        return new IndexPolicyTransfer(this, other, like).plan();
    }

    private void setValues(State state, BatchedMatching matchings, int lane) {
        Problem problem = catalog.problem();
        int[] own = matchings.contexts[lane];
        int[] firsts = new int[parts.length];
        int[] places = new int[problem.processes().size()];
        PriceScale[] ofRegion = priceScales[locate(state, own, firsts)];
        for (UserProcess process : problem.processes()) {
            int lowest = process.lowestLive(state.slotsLeft(), problem.slots());
            int width = process.liveStates(state.slotsLeft(), problem.slots());
            // An empty queue still pays for its later messages, so only a finished payload has no place.
            places[process.index()] = !process.evolves() && !state.isOpen(process)
                    ? -1
                    : (own[process.user()] - firsts[process.user()]) * width
                            + Math.max(0, Math.min(width - 1, state.of(process) - lowest));
        }
        fill(matchings.values, lane, tightest(ofRegion, state.slotsLeft(), places), state.slotsLeft(), own, places);
    }

    /** Returns the region. Sets each user's context in {@code own}, and its region's first one in {@code firsts}. */
    private int locate(State state, int[] own, int[] firsts) {
        int region = 0;
        for (int user = 0; state.featureCount() > 0 && user < own.length; user++) {
            own[user] = contexts.of(state, user);
            int places = catalog.contextCounts()[user] / classes[user];
            int part = own[user] / classes[user] * parts[user] / places;
            firsts[user] = (part * places + parts[user] - 1) / parts[user] * classes[user];
            region = region * parts[user] + part;
        }
        return region;
    }

    /** The scale with the lowest dual bound. {@code places} has each reliable user's state, or -1 if it is finished. */
    private static PriceScale tightest(PriceScale[] scales, int slotsLeft, int[] places) {
        PriceScale tightest = scales[0];
        double least = Double.POSITIVE_INFINITY;
        for (int at = 0; scales.length > 1 && at < scales.length; at++) {
            double bound = scales[at].supply()[slotsLeft];
            for (int payload = 0; payload < places.length; payload++) {
                bound -= places[payload] < 0 ? 0 : scales[at].payments()[payload][slotsLeft][places[payload]];
            }
            if (bound < least) {
                least = bound;
                tightest = scales[at];
            }
        }
        return tightest;
    }

    private void fill(float[][] values, int lane, PriceScale scale, int slotsLeft, int[] own, int[] places) {
        long state = tieBreak == 0 ? 0 : Seeds.derive(slotsLeft, Arrays.hashCode(own), Arrays.hashCode(places));
        for (int user = 0; user < own.length; user++) {
            int first = catalog.firstService()[user];
            int count = catalog.firstService()[user + 1] - first;
            int payload = catalog.problem().processOfUser(user);
            if (payload < 0) {
                double factor =
                        tieBreak == 0 ? 1 : 1 + tieBreak * (Seeds.derive(state, user) / (double) Long.MAX_VALUE);
                for (int service = 0; service < count; service++) {
                    values[first + service][lane] = (float) (factor * earnings[user][own[user] * count + service]);
                }
            } else {
                float[] marginalValues = scale.marginalValues()[payload][slotsLeft];
                for (int service = 0; service < count; service++) {
                    float value = places[payload] < 0 ? 0 : marginalValues[places[payload] * count + service];
                    values[first + service][lane] = value == 0 ? NEEDLESS : value;
                }
            }
        }
    }

    /** Checks the catalog and some of the tables' sizes against the problem, to refuse a damaged file. */
    boolean fits() {
        Problem problem = catalog.problem();
        int users = problem.users().size();
        if (!catalog.fit()
                || classes.length != users
                || earnings.length != users
                || silence < 0
                || silence >= problem.actionCount()) {
            return false;
        }
        return IntStream.range(0, users).allMatch(user -> {
            int count = catalog.firstService()[user + 1] - catalog.firstService()[user];
            int payload = problem.processOfUser(user);
            int all = catalog.contextCounts()[user];
            return parts[user] > 0
                    && classes[user] > 0
                    && all % classes[user] == 0
                    && earnings[user].length == all * count
                    && (payload < 0
                            || Arrays.stream(priceScales)
                                    .flatMap(Arrays::stream)
                                    .allMatch(scale -> scale.supply().length == problem.slots() + 1
                                            && IntStream.rangeClosed(1, problem.slots())
                                                    .allMatch(left -> scale.marginalValues()[payload][left].length
                                                            >= all
                                                                    / classes[user]
                                                                    / parts[user]
                                                                    * classes[user]
                                                                    * count)));
        });
    }

    /** Compares by identity, because the tables are large. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}

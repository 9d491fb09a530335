package org.nomarl.planning.internal.relaxation;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.PerUserPolicy;
import org.nomarl.models.internal.choice.UserContexts;

/**
 * Plays, in each slot, the action whose packets and worths add up to most. The worths come from the users' own passes, at several
 * levels of the prices. Each slot it takes the level that bounds the rest of the episode lowest, which is a dearer one when more
 * is left to deliver than the prices foresaw.
 *
 *
 * @param earnings by throughput user, what each service earns, at {@code context * services + service}
 * @param parts into how many stretches each user's placements are cut
 * @param classes by user, the contexts of each placement
 * @param levels by region
 * @param silence the transmission for a single subchannel where nothing is worth sending
 */
record IndexPolicy(
        TransmissionCatalog catalog,
        UserContexts contexts,
        double[][] earnings,
        double powerPrice,
        int[] parts,
        int[] classes,
        PriceScale[][] levels,
        int silence)
        implements JointPolicy, PerUserPolicy {
    /** The worth of serving a user whose payload is delivered or lost: a little under none, so that silence wins a tie. */
    private static final float NEEDLESS = -1e-3f;

    /**
     * The tables for one level of the prices, by reliable user and the slots left, as a {@link UserSubproblem} lays them out.
     *
     * @param supply by the slots left, what the access point would earn
     * @param payments what the user would pay
     */
    record PriceScale(double[] supply, float[][][] payments, float[][][] marginalValues) {}

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        Problem problem = catalog.problem();
        JointAction[] actions = new JointAction[states.length];
        int batches = (states.length - 1) / BatchedMatching.MOST_LANES + 1;
        int lanes = (states.length + batches - 1) / batches;
        BatchedMatching matchings = new BatchedMatching(catalog, powerPrice, lanes);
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
        PriceScale[] ofRegion = levels[locate(state, own, firsts)];
        for (UserProcess process : problem.processes()) {
            int lowest = process.lowestLive(state.slotsLeft(), problem.slots());
            int width = process.liveStates(state.slotsLeft(), problem.slots());
            places[process.index()] = !state.isOpen(process)
                    ? -1
                    : (own[process.user()] - firsts[process.user()]) * width + Math.max(0, state.of(process) - lowest);
        }
        fill(matchings.values, lane, tightest(ofRegion, state.slotsLeft(), places), state.slotsLeft(), own, places);
    }

    /** Finds each user's context and the first of its stretch, and returns the region. */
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
        for (int user = 0; user < own.length; user++) {
            int first = catalog.firstService()[user];
            int count = catalog.firstService()[user + 1] - first;
            int payload = catalog.problem().limitOfUser(user);
            if (payload < 0) {
                for (int service = 0; service < count; service++) {
                    values[first + service][lane] = (float) earnings[user][own[user] * count + service];
                }
            } else {
                float[] marginalValues = scale.marginalValues()[payload][slotsLeft];
                for (int service = 0; service < count; service++) {
                    values[first + service][lane] =
                            places[payload] < 0 ? NEEDLESS : marginalValues[places[payload] * count + service];
                }
            }
        }
    }

    /** Whether every table has the size that the problem asks, so that a damaged file is refused and not played. */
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
            int payload = problem.limitOfUser(user);
            int all = catalog.contextCounts()[user];
            return parts[user] > 0
                    && classes[user] > 0
                    && all % classes[user] == 0
                    && earnings[user].length == all * count
                    && (payload < 0
                            || Arrays.stream(levels)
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

    /** Its tables are too large to compare. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}

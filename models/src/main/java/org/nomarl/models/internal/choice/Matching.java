package org.nomarl.models.internal.choice;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Maximum-weight set packing by branch and bound: chooses at most one set of users per subchannel, all disjoint. With
 * pairs, this is a maximum-weight matching of bounded size. Each thread reuses one instance.
 */
public final class Matching {
    private static final ThreadLocal<Matching> OF_THREAD = ThreadLocal.withInitial(Matching::new);
    public static final int MOST_BRANCHES = 20_000;

    /** The branch-and-bound budget where a nearly optimal matching will do. */
    public static final int QUICK_BRANCHES = 60;

    private static final int DUAL_SWEEPS = 2;
    private static final double ROUNDING = 1e-12;

    private final LongIntHashMap placeOfSet = new LongIntHashMap();
    private final LongArrayList sets = new LongArrayList();
    private final DoubleArrayList weights = new DoubleArrayList();
    private final IntArrayList labels = new IntArrayList();
    /** The indices of the sets that contain each user, as {@code [user]}. */
    private final IntArrayList[] holding = new IntArrayList[Long.SIZE];

    private final double[] duals = new double[Long.SIZE];
    private final int[] byDual = new int[Long.SIZE];
    private final IntArrayList path = new IntArrayList();
    private int users;
    private int[] chosen = {};
    private double bestWeight;
    private int subchannels;
    private int widest;
    private int branchesLeft;

    private Matching() {
        Arrays.setAll(holding, user -> new IntArrayList());
    }

    /** This thread's matching, without any offers. */
    public static Matching cleared(int subchannels) {
        Matching matching = OF_THREAD.get();
        matching.subchannels = subchannels;
        if (!matching.placeOfSet.isEmpty()) {
            matching.placeOfSet.clear();
        }
        matching.sets.elementsCount = 0;
        matching.weights.elementsCount = 0;
        matching.labels.elementsCount = 0;
        return matching;
    }

    /** Offers a set of users. Each set keeps its first heaviest offer; weights of 0 or less lose to idling. */
    public void offer(long served, double weight, int label) {
        int place = weight <= 0 ? -1 : placeOfSet.getOrDefault(served, -1);
        if (place < 0 && weight > 0 && served != 0) {
            placeOfSet.put(served, sets.size());
            offerNew(served, weight, label);
        } else if (place >= 0 && weight > weights.get(place)) {
            weights.set(place, weight);
            labels.set(place, label);
        }
    }

    /** A faster {@link #offer} for a set that is offered only once. */
    public void offerNew(long served, double weight, int label) {
        if (weight > 0) {
            sets.add(served);
            weights.add(weight);
            labels.add(label);
        }
    }

    public int[] best() {
        return best(MOST_BRANCHES);
    }

    /** The labels of the best packing found in {@code mostBranches} branches, starting from the greedy one. */
    public int[] best(int mostBranches) {
        greedy();
        branchesLeft = mostBranches;
        if (subchannels > 1 && sets.size() > 1 && mostBranches > 0) {
            fitDuals();
            branch(0, 0, 0);
        }
        int[] best = new int[chosen.length];
        Arrays.setAll(best, at -> labels.get(chosen[at]));
        return best;
    }

    /** Whether the latest search finished, which proves its packing optimal. */
    public boolean isProved() {
        return branchesLeft >= 0;
    }

    /** An upper bound on the weight of any packing; it is the optimum if the search finishes. */
    public double ceiling(int mostBranches) {
        best(Math.max(1, mostBranches));
        return isProved() ? bestWeight : Math.min(dualBound(0, 0), relaxed());
    }

    /** The same, or the dual bound at these non-negative prices of the users if that is less. */
    public double ceiling(int mostBranches, double[] userPrices) {
        double ceiling = ceiling(mostBranches);
        Arrays.setAll(duals, user -> user < userPrices.length ? userPrices[user] : 0);
        double surplus = 0;
        for (int at = 0; at < sets.size(); at++) {
            surplus = Math.max(surplus, -reducedCost(at));
        }
        Arrays.fill(duals, 0);
        return Math.min(ceiling, StatUtils.sum(userPrices) + subchannels * surplus);
    }

    /** Bounds the LP relaxation by subgradient steps on its dual: Σ duals + subchannels · the best surplus. */
    private double relaxed() {
        double least = Double.POSITIVE_INFINITY;
        double baseline = users > widest * subchannels ? duals[byDual[widest * subchannels]] : 0;
        Arrays.setAll(duals, user -> Math.max(0, duals[user] - baseline));
        for (int step = 0; step < Long.SIZE * subchannels; step++) {
            int tightest = 0;
            for (int at = 1; at < sets.size(); at++) {
                tightest = reducedCost(at) < reducedCost(tightest) ? at : tightest;
            }
            double bound = StatUtils.sum(duals) + subchannels * Math.max(0, -reducedCost(tightest));
            least = Math.min(least, bound);
            long wanted = reducedCost(tightest) < 0 ? sets.get(tightest) : 0;
            double length = (bound - bestWeight) / (users + (double) widest * subchannels * subchannels);
            Arrays.setAll(duals, user -> Math.max(0, duals[user] + length * ((wanted >>> user & 1) * subchannels - 1)));
        }
        return least;
    }

    private void greedy() {
        path.elementsCount = 0;
        bestWeight = 0;
        for (long used = 0; path.size() < subchannels; ) {
            int best = -1;
            double most = 0;
            for (int at = 0; at < sets.size(); at++) {
                if (weights.buffer[at] > most && (sets.buffer[at] & used) == 0) {
                    most = weights.buffer[at];
                    best = at;
                }
            }
            if (best < 0) {
                break;
            }
            path.add(best);
            used |= sets.get(best);
            bestWeight += most;
        }
        chosen = path.toArray();
        path.elementsCount = 0;
    }

    /** Finds feasible duals: no set outweighs the sum of its users'. The largest free ones bound any branch. */
    private void fitDuals() {
        for (int rank = 0; rank < users; rank++) {
            duals[byDual[rank]] = 0;
            holding[byDual[rank]].elementsCount = 0;
        }
        users = 0;
        widest = 1;
        for (int at = 0; at < sets.size(); at++) {
            int size = Long.bitCount(sets.buffer[at]);
            widest = Math.max(widest, size);
            double each = weights.buffer[at] / size;
            for (long rest = sets.buffer[at]; rest != 0; rest &= rest - 1) {
                int user = Long.numberOfTrailingZeros(rest);
                if (holding[user].isEmpty()) {
                    byDual[users++] = user;
                }
                holding[user].add(at);
                duals[user] = each > duals[user] ? each : duals[user];
            }
        }
        for (int sweep = 0; sweep < DUAL_SWEEPS; sweep++) {
            sortUsers();
            for (int rank = users - 1; rank >= 0; rank--) {
                IntArrayList own = holding[byDual[rank]];
                double spare = duals[byDual[rank]];
                for (int at = 0; at < own.size(); at++) {
                    double over = reducedCost(own.buffer[at]);
                    spare = over < spare ? over : spare;
                }
                duals[byDual[rank]] -= spare;
            }
        }
        sortUsers();
    }

    private void sortUsers() {
        for (int next = 1; next < users; next++) {
            int user = byDual[next];
            int at = next;
            for (; at > 0 && duals[byDual[at - 1]] < duals[user]; at--) {
                byDual[at] = byDual[at - 1];
            }
            byDual[at] = user;
        }
    }

    private double reducedCost(int place) {
        double sum = -weights.buffer[place];
        for (long rest = sets.buffer[place]; rest != 0; rest &= rest - 1) {
            sum += duals[Long.numberOfTrailingZeros(rest)];
        }
        return sum;
    }

    /** Branches on the free user with the largest dual: it is either in one of its sets, or in none. */
    private void branch(int rank, long settled, double sum) {
        if (sum > bestWeight * (1 + ROUNDING)) {
            bestWeight = sum;
            chosen = path.toArray();
        }
        long closed = settled;
        for (int next = rank; next < users && path.size() < subchannels && branchesLeft >= 0; next++) {
            int user = byDual[next];
            if ((closed >>> user & 1) != 0) {
                continue;
            }
            double bound = sum + dualBound(next, closed);
            if (bound <= bestWeight * (1 + ROUNDING)) {
                return;
            }
            // The most promising set goes first, which finds a good choice early and so prunes the others.
            int promising = -1;
            double most = Double.NEGATIVE_INFINITY;
            for (int at = 0; at < holding[user].size(); at++) {
                int place = holding[user].buffer[at];
                double reach = (sets.buffer[place] & closed) != 0
                        ? Double.NEGATIVE_INFINITY
                        : reach(next, closed, sum, place, bound);
                if (reach > most) {
                    most = reach;
                    promising = place;
                }
            }
            for (int at = -1; promising >= 0 && most > bestWeight * (1 + ROUNDING) && at < holding[user].size(); at++) {
                int place = at < 0 ? promising : holding[user].buffer[at];
                if ((at < 0 || place != promising)
                        && (sets.buffer[place] & closed) == 0
                        && reach(next, closed, sum, place, bound) > bestWeight * (1 + ROUNDING)
                        && --branchesLeft >= 0) {
                    path.add(place);
                    branch(next + 1, closed | sets.buffer[place], sum + weights.buffer[place]);
                    path.elementsCount--;
                }
            }
            closed |= 1L << user;
        }
    }

    /** An upper bound on the weight of the branch that adds the set at {@code place}. */
    private double reach(int rank, long settled, double sum, int place, double bound) {
        double rough = bound - reducedCost(place);
        if (rough <= bestWeight) {
            return rough;
        }
        path.elementsCount++;
        double reach = sum + weights.buffer[place] + dualBound(rank + 1, settled | sets.buffer[place]);
        path.elementsCount--;
        return reach;
    }

    private double dualBound(int rank, long settled) {
        double sum = 0;
        for (int at = rank, room = widest * (subchannels - path.size()); at < users && room > 0; at++) {
            if ((settled >>> byDual[at] & 1) == 0) {
                sum += duals[byDual[at]];
                room--;
            }
        }
        return sum;
    }
}

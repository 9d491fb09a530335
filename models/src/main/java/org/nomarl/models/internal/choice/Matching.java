package org.nomarl.models.internal.choice;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Fills the subchannels: chooses sets of users, no two of which share one, whose worths add up to most. With pairs, that is a
 * maximum-weight matching of bounded size. Each thread has one instance, which it uses again.
 */
public final class Matching {
    private static final ThreadLocal<Matching> OF_THREAD = ThreadLocal.withInitial(Matching::new);
    public static final int MOST_BRANCHES = 20_000;
    private static final int PRICE_SWEEPS = 2;
    private static final double ROUNDING = 1e-12;

    private final LongIntHashMap placeOfSet = new LongIntHashMap();
    private final LongArrayList sets = new LongArrayList();
    private final DoubleArrayList marginalValues = new DoubleArrayList();
    private final IntArrayList labels = new IntArrayList();
    private final IntArrayList[] holding = new IntArrayList[Long.SIZE];
    private final double[] prices = new double[Long.SIZE];
    private final int[] dearestFirst = new int[Long.SIZE];
    private final IntArrayList path = new IntArrayList();
    private int users;
    private int[] chosen = {};
    private double worth;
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
        matching.marginalValues.elementsCount = 0;
        matching.labels.elementsCount = 0;
        return matching;
    }

    /** Of the offers for one set of users, the first with the most worth is kept. One that is worth nothing never beats idling. */
    public void offer(long served, double offered, int label) {
        int place = offered <= 0 ? -1 : placeOfSet.getOrDefault(served, -1);
        if (place < 0 && offered > 0 && served != 0) {
            placeOfSet.put(served, sets.size());
            offerNew(served, offered, label);
        } else if (place >= 0 && offered > marginalValues.get(place)) {
            marginalValues.set(place, offered);
            labels.set(place, label);
        }
    }

    /** The same, and quicker, for a set that gets no other offer. */
    public void offerNew(long served, double offered, int label) {
        if (offered > 0) {
            sets.add(served);
            marginalValues.add(offered);
            labels.add(label);
        }
    }

    public int[] best() {
        return best(MOST_BRANCHES);
    }

    /** The labels of the best choice, by branch and bound from the greedy one. After so many branches, it settles for the best found. */
    public int[] best(int mostBranches) {
        greedy();
        branchesLeft = mostBranches;
        if (subchannels > 1 && sets.size() > 1 && mostBranches > 0) {
            price();
            branch(0, 0, 0);
        }
        int[] best = new int[chosen.length];
        Arrays.setAll(best, at -> labels.get(chosen[at]));
        return best;
    }

    /** Whether the latest choice is proved to be the best. */
    public boolean isProved() {
        return branchesLeft >= 0;
    }

    /** What no choice is worth more than: the best one's worth where that is proved, and otherwise a bound on it. */
    public double ceiling(int mostBranches) {
        best(Math.max(1, mostBranches));
        return isProved() ? worth : Math.min(dearest(0, 0), relaxed());
    }

    /** The fractional matching's bound, by subgradient steps on a price for each user: Σ prices + subchannels · the best surplus. */
    private double relaxed() {
        double least = Double.POSITIVE_INFINITY;
        double level = users > widest * subchannels ? prices[dearestFirst[widest * subchannels]] : 0;
        Arrays.setAll(prices, user -> Math.max(0, prices[user] - level));
        for (int step = 0; step < Long.SIZE * subchannels; step++) {
            int tightest = 0;
            for (int at = 1; at < sets.size(); at++) {
                tightest = overpriced(at) < overpriced(tightest) ? at : tightest;
            }
            double bound = StatUtils.sum(prices) + subchannels * Math.max(0, -overpriced(tightest));
            least = Math.min(least, bound);
            long wanted = overpriced(tightest) < 0 ? sets.get(tightest) : 0;
            double length = (bound - worth) / (users + (double) widest * subchannels * subchannels);
            Arrays.setAll(
                    prices, user -> Math.max(0, prices[user] + length * ((wanted >>> user & 1) * subchannels - 1)));
        }
        return least;
    }

    private void greedy() {
        path.elementsCount = 0;
        worth = 0;
        for (long used = 0; path.size() < subchannels; ) {
            int best = -1;
            double most = 0;
            for (int at = 0; at < sets.size(); at++) {
                if (marginalValues.buffer[at] > most && (sets.buffer[at] & used) == 0) {
                    most = marginalValues.buffer[at];
                    best = at;
                }
            }
            if (best < 0) {
                break;
            }
            path.add(best);
            used |= sets.get(best);
            worth += most;
        }
        chosen = path.toArray();
        path.elementsCount = 0;
    }

    /** Prices the users so that no set is worth more than its users' prices. The dearest free users then bound any branch. */
    private void price() {
        for (int rank = 0; rank < users; rank++) {
            prices[dearestFirst[rank]] = 0;
            holding[dearestFirst[rank]].elementsCount = 0;
        }
        users = 0;
        widest = 1;
        for (int at = 0; at < sets.size(); at++) {
            int size = Long.bitCount(sets.buffer[at]);
            widest = Math.max(widest, size);
            double each = marginalValues.buffer[at] / size;
            for (long rest = sets.buffer[at]; rest != 0; rest &= rest - 1) {
                int user = Long.numberOfTrailingZeros(rest);
                if (holding[user].isEmpty()) {
                    dearestFirst[users++] = user;
                }
                holding[user].add(at);
                prices[user] = each > prices[user] ? each : prices[user];
            }
        }
        for (int sweep = 0; sweep < PRICE_SWEEPS; sweep++) {
            sortUsers();
            for (int rank = users - 1; rank >= 0; rank--) {
                IntArrayList own = holding[dearestFirst[rank]];
                double spare = prices[dearestFirst[rank]];
                for (int at = 0; at < own.size(); at++) {
                    double over = overpriced(own.buffer[at]);
                    spare = over < spare ? over : spare;
                }
                prices[dearestFirst[rank]] -= spare;
            }
        }
        sortUsers();
    }

    private void sortUsers() {
        for (int next = 1; next < users; next++) {
            int user = dearestFirst[next];
            int at = next;
            for (; at > 0 && prices[dearestFirst[at - 1]] < prices[user]; at--) {
                dearestFirst[at] = dearestFirst[at - 1];
            }
            dearestFirst[at] = user;
        }
    }

    private double overpriced(int place) {
        double sum = -marginalValues.buffer[place];
        for (long rest = sets.buffer[place]; rest != 0; rest &= rest - 1) {
            sum += prices[Long.numberOfTrailingZeros(rest)];
        }
        return sum;
    }

    /** Settles the users from this rank on: the dearest that is still free is either in one of its sets, or in none. */
    private void branch(int rank, long settled, double sum) {
        if (sum > worth * (1 + ROUNDING)) {
            worth = sum;
            chosen = path.toArray();
        }
        long closed = settled;
        for (int next = rank; next < users && path.size() < subchannels && branchesLeft >= 0; next++) {
            int user = dearestFirst[next];
            if ((closed >>> user & 1) != 0) {
                continue;
            }
            double bound = sum + dearest(next, closed);
            if (bound <= worth * (1 + ROUNDING)) {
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
            for (int at = -1; promising >= 0 && most > worth * (1 + ROUNDING) && at < holding[user].size(); at++) {
                int place = at < 0 ? promising : holding[user].buffer[at];
                if ((at < 0 || place != promising)
                        && (sets.buffer[place] & closed) == 0
                        && reach(next, closed, sum, place, bound) > worth * (1 + ROUNDING)
                        && --branchesLeft >= 0) {
                    path.add(place);
                    branch(next + 1, closed | sets.buffer[place], sum + marginalValues.buffer[place]);
                    path.elementsCount--;
                }
            }
            closed |= 1L << user;
        }
    }

    /** A bound on the branch that adds this set. */
    private double reach(int rank, long settled, double sum, int place, double bound) {
        double rough = bound - overpriced(place);
        if (rough <= worth) {
            return rough;
        }
        path.elementsCount++;
        double reach = sum + marginalValues.buffer[place] + dearest(rank + 1, settled | sets.buffer[place]);
        path.elementsCount--;
        return reach;
    }

    private double dearest(int rank, long settled) {
        double sum = 0;
        for (int at = rank, room = widest * (subchannels - path.size()); at < users && room > 0; at++) {
            if ((settled >>> dearestFirst[at] & 1) == 0) {
                sum += prices[dearestFirst[at]];
                room--;
            }
        }
        return sum;
    }
}

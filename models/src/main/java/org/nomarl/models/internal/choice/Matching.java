package org.nomarl.models.internal.choice;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.sorting.IndirectSort;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fills the subchannels: chooses sets of users, no two of which share one, whose worths add up to most. With pairs, that is a
 * maximum-weight matching of bounded size. Each thread has one instance, which it uses again.
 */
public final class Matching {
    /** Beyond this many branches, {@link #best} settles for the best that it has found. */
    private static final int MOST_BRANCHES = 200_000;

    private static final int PRICE_SWEEPS = 3;
    private static final double ROUNDING = 1e-12;

    private static final ThreadLocal<Matching> OF_THREAD = ThreadLocal.withInitial(Matching::new);

    private final LongIntHashMap placeOfSet = new LongIntHashMap();
    private final LongArrayList sets = new LongArrayList();
    private final DoubleArrayList worths = new DoubleArrayList();
    private final IntArrayList labels = new IntArrayList();
    private final IntArrayList[] holding = new IntArrayList[Long.SIZE];
    private final double[] prices = new double[Long.SIZE];
    private final IntArrayList path = new IntArrayList();
    private int[] dearestFirst = {};
    private int[] chosen = {};
    private double worth;
    private int subchannels;
private int widest;
    private int branches;

    private Matching() {
        Arrays.setAll(holding, user -> new IntArrayList());
    }

    /** This thread's matching, without any offers. */
public static Matching cleared(int subchannels) {
Matching matching = OF_THREAD.get();
matching.subchannels = subchannels;
matching.placeOfSet.clear();
matching.sets.elementsCount = 0;
matching.worths.elementsCount = 0;
matching.labels.elementsCount = 0;
return matching;
}

    /** Of the offers for one set of users, the first with the most worth is kept. One that is worth nothing never beats idling. */
    public void offer(long users, double offered, int label) {
        if (offered <= 0 || users == 0) {
            return;
        }
        int place = placeOfSet.getOrDefault(users, -1);
        if (place < 0) {
            placeOfSet.put(users, sets.size());
            sets.add(users);
            worths.add(offered);
            labels.add(label);
        } else if (offered > worths.get(place)) {
            worths.set(place, offered);
            labels.set(place, label);
        }
    }

    /** The labels of the best choice, by branch and bound from the greedy one. */
    public int[] best() {
        greedy();
        branches = 0;
        if (subchannels > 1 && sets.size() > 1) {
            price();
            branch(0, 0, 0);
        }
        return Arrays.stream(chosen).map(labels::get).toArray();
    }

    /** Whether the latest choice is proved to be the best. */
    public boolean isProved() {
        return branches <= MOST_BRANCHES;
    }

    public double worth() {
        return worth;
    }

    private void greedy() {
        path.clear();
        worth = 0;
        for (long used = 0; path.size() < subchannels; ) {
            int best = -1;
            for (int at = 0; at < sets.size(); at++) {
                best = (sets.buffer[at] & used) == 0 && (best < 0 || worths.buffer[at] > worths.buffer[best]) ? at : best;
            }
            if (best < 0) {
                break;
            }
            path.add(best);
            used |= sets.get(best);
            worth += worths.get(best);
        }
        chosen = path.toArray();
        path.clear();
    }

    /** Prices the users so that no set is worth more than its users' prices. The dearest free users then bound any branch. */
    private void price() {
        Arrays.fill(prices, 0);
        Arrays.stream(holding).forEach(own -> own.elementsCount = 0);
        widest = 1;
        for (int at = 0; at < sets.size(); at++) {
            int size = Long.bitCount(sets.get(at));
            widest = Math.max(widest, size);
            for (long rest = sets.get(at); rest != 0; rest &= rest - 1) {
                int user = Long.numberOfTrailingZeros(rest);
                holding[user].add(at);
                prices[user] = Math.max(prices[user], worths.get(at) / size);
            }
        }
        for (int sweep = 0; sweep < PRICE_SWEEPS; sweep++) {
            sortUsers();
            for (int rank = dearestFirst.length - 1; rank >= 0; rank--) {
                int user = dearestFirst[rank];
                double least = 0;
                for (int at = 0; at < holding[user].size(); at++) {
                    least = Math.max(least, prices[user] - overpriced(holding[user].buffer[at]));
                }
                prices[user] = least;
            }
        }
        sortUsers();
    }

    private void sortUsers() {
        dearestFirst = IndirectSort.mergesort(
                IntStream.range(0, Long.SIZE).filter(user -> !holding[user].isEmpty()).toArray(),
                (first, second) -> Double.compare(prices[second], prices[first]));
    }

    private double overpriced(int place) {
        double sum = -worths.buffer[place];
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
        for (int next = rank; next < dearestFirst.length && path.size() < subchannels && branches <= MOST_BRANCHES; next++) {
            int user = dearestFirst[next];
            if ((closed >>> user & 1) != 0) {
                continue;
            }
            double bound = sum + dearest(next, closed);
            if (bound <= worth * (1 + ROUNDING)) {
                return;
            }
            for (int at = 0; at < holding[user].size(); at++) {
                int place = holding[user].buffer[at];
                if ((sets.buffer[place] & closed) == 0 && bound - overpriced(place) > worth * (1 + ROUNDING)) {
                    branches++;
                    path.add(place);
                    branch(next + 1, closed | sets.buffer[place], sum + worths.buffer[place]);
                    path.elementsCount--;
                }
            }
            closed |= 1L << user;
        }
    }

    private double dearest(int rank, long settled) {
        double sum = 0;
        for (int at = rank, room = widest * (subchannels - path.size()); at < dearestFirst.length && room > 0; at++) {
            if ((settled >>> dearestFirst[at] & 1) == 0) {
                sum += prices[dearestFirst[at]];
                room--;
            }
        }
        return sum;
    }
}

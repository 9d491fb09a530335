package org.nomarl.models.internal.choice;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Chooses each subchannel's transmission for a batch of slots, called lanes, so that the services' values add up to
 * most. The matching is a heuristic. Inner loops run over lanes so that they vectorise. Not thread-safe.
 */
public final class BatchedMatching {
    public static final int MOST_LANES = 128;

    /** Greedy picks beyond the number of subchannels. The matching is then sought among the picked users only. */
    private static final int SPARE = 1;

    private final TransmissionCatalog catalog;
    private final double powerPrice;
    private final int lanes;

    /** The input values, {@code [firstService[user] + service][lane]}, in packets. */
    public final float[][] values;

    /** The input contexts, {@code [lane][user]}, numbered over all placements. */
    public final int[][] contexts;

    /** The value of each user group's best offer, or 0 if none is positive: {@code [group][lane]}. */
    private final float[][] bests;

    private final long[] served;
    private final float[] nothing;
    private final float[] column;
    private final int[] open;
    private final int[] picks;

    /** By served user, all the users of its transmission. */
    private final long[] transmissionOf = new long[Long.SIZE];

    private final @Nullable PairSwaps swaps;
    private int[] matched = {};

    /** Matches by branch and bound, on which the confirmed outages of saved index policies rest. */
    public BatchedMatching(TransmissionCatalog catalog, double powerPrice, int lanes) {
        this(catalog, powerPrice, lanes, null);
    }

    /** Matches by {@link PairSwaps} where at most two users are superposed. */
    public static BatchedMatching quick(TransmissionCatalog catalog, double powerPrice, int lanes) {
        boolean pairs = catalog.problem().actions().superposedUsers() <= 2;
        return new BatchedMatching(catalog, powerPrice, lanes, pairs ? new PairSwaps(catalog, SPARE) : null);
    }

    private BatchedMatching(TransmissionCatalog catalog, double powerPrice, int lanes, @Nullable PairSwaps swaps) {
        this.swaps = swaps;
        int subchannels = catalog.problem().subchannels();
        picks = new int[subchannels == 1 ? 1 : subchannels + SPARE];
        this.catalog = catalog;
        this.powerPrice = powerPrice;
        this.lanes = lanes;
        values = new float[catalog.serviceCount()][lanes];
        contexts = new int[lanes][catalog.contextCounts().length];
        bests = new float[catalog.groups().size()][lanes];
        served = catalog.groups().stream()
                .mapToLong(TransmissionCatalog.UserGroup::served)
                .toArray();
        nothing = new float[lanes];
        column = new float[served.length];
        open = new int[served.length];
    }

    /** Finds each user group's best value in every lane. Set {@link #values} and {@link #contexts} first. */
    public void evaluate() {
        for (int place = 0; place < bests.length; place++) {
            TransmissionCatalog.UserGroup group = catalog.groups().get(place);
            Arrays.fill(bests[place], 0);
            TransmissionTable table = group.tables()[0];
            for (int offer = 0; group.tables().length == 1 && offer < table.size(); offer++) {
                raise(bests[place], table, offer, group.users().length);
            }
            for (int lane = 0; group.tables().length > 1 && lane < lanes; lane++) {
                TransmissionTable own = catalog.table(group, contexts[lane]);
                bests[place][lane] = own.size() == 0
                        ? 0
                        : Math.max(0, value(own, best(own, group.users().length, lane), group.users().length, lane));
            }
        }
    }

    /** Raises each lane's best value to this offer's. Pairs, the usual case, have loops of their own. */
    private void raise(float[] best, TransmissionTable table, int offer, int users) {
        float cost = (float) (powerPrice * table.powers()[offer]);
        int at = offer * users;
        if (users == 2 && table.shares().length == 0) {
            raise(best, values[table.services()[at]], values[table.services()[at + 1]], cost);
        } else if (users == 2) {
            raise(
                    best,
                    values[table.services()[at]],
                    values[table.services()[at] + 1],
                    table.shares()[at],
                    values[table.services()[at + 1]],
                    values[table.services()[at + 1] + 1],
                    table.shares()[at + 1],
                    cost);
        } else if (users == 1 && table.shares().length > 0) {
            float[] own = values[table.services()[at]];
            float[] next = values[table.services()[at] + 1];
            raise(best, own, next, table.shares()[at], nothing, nothing, 0, cost);
        } else {
            for (int lane = 0; lane < lanes; lane++) {
                best[lane] = Math.max(best[lane], value(table, offer, users, lane));
            }
        }
    }

    private static void raise(float[] best, float[] first, float[] second, float cost) {
        for (int lane = 0; lane < best.length; lane++) {
            best[lane] = Math.max(best[lane], first[lane] + second[lane] - cost);
        }
    }

    private static void raise(
            float[] best,
            float[] first,
            float[] firstNext,
            float firstShare,
            float[] second,
            float[] secondNext,
            float secondShare,
            float cost) {
        for (int lane = 0; lane < best.length; lane++) {
            best[lane] = Math.max(
                    best[lane],
                    first[lane]
                            + firstShare * (firstNext[lane] - first[lane])
                            + second[lane]
                            + secondShare * (secondNext[lane] - second[lane])
                            - cost);
        }
    }

    private float value(TransmissionTable table, int offer, int users, int lane) {
        float value = (float) (-powerPrice * table.powers()[offer]);
        for (int at = offer * users; at < (offer + 1) * users; at++) {
            float own = values[table.services()[at]][lane];
            value += table.shares().length == 0
                    ? own
                    : own + table.shares()[at] * (values[table.services()[at] + 1][lane] - own);
        }
        return value;
    }

    private int best(TransmissionTable table, int users, int lane) {
        int best = 0;
        float most = Float.NEGATIVE_INFINITY;
        for (int offer = 0; offer < table.size(); offer++) {
            float value = value(table, offer, users, lane);
            if (value > most) {
                most = value;
                best = offer;
            }
        }
        return best;
    }

    /** Passes the offers that fill one lane's subchannels to {@code chosen}. Call {@link #evaluate} first. */
    public void fill(int lane, TransmissionCatalog.Chosen chosen) {
        match(lane);
        offers(lane, chosen);
    }

    /** Passes the offers of the latest matching, which must be this lane's, to {@code chosen}. */
    public void offers(int lane, TransmissionCatalog.Chosen chosen) {
        for (int place : matched) {
            TransmissionCatalog.UserGroup group = catalog.groups().get(place);
            TransmissionTable table = catalog.table(group, contexts[lane]);
            chosen.accept(table, best(table, group.users().length, lane), group.users().length);
        }
    }

    /** Finds one lane's matching. Call {@link #evaluate} first. */
    public void match(int lane) {
        for (int place = 0; place < served.length; place++) {
            column[place] = bests[place][lane];
        }
        matchWithout(0);
    }

    /** Matches the latest lane again without these users, if its matching serves any of them. */
    public void bar(long users) {
        if ((taken() & users) != 0) {
            matchWithout(users);
        }
    }

    private long taken() {
        long taken = 0;
        for (int place : matched) {
            taken |= served[place];
        }
        return taken;
    }

    /**
     * Each user's marginal contribution to the latest matching: the value of its transmission, less that of the best one
     * that could take the subchannel without it. It is 0 for a user who is not served.
     */
    public void marginalContributions(float[] byUser) {
        Arrays.fill(byUser, 0);
        long taken = taken();
        for (int place : matched) {
            for (int user : catalog.groups().get(place).users()) {
                transmissionOf[user] = served[place];
            }
        }
        float amongUnserved = 0;
        for (int other = 0; other < served.length; other++) {
            long shared = served[other] & taken;
            if (shared == 0) {
                amongUnserved = column[other] > amongUnserved ? column[other] : amongUnserved;
                continue;
            }
            long replaced = transmissionOf[Long.numberOfTrailingZeros(shared)];
            for (long left = (shared & ~replaced) == 0 ? replaced & ~shared : 0; left != 0; left &= left - 1) {
                int user = Long.numberOfTrailingZeros(left);
                byUser[user] = column[other] > byUser[user] ? column[other] : byUser[user];
            }
        }
        for (int place : matched) {
            for (int user : catalog.groups().get(place).users()) {
                byUser[user] = Math.max(0, column[place] - Math.max(amongUnserved, byUser[user]));
            }
        }
    }

    /** Picks groups greedily, and then looks for a better matching among the picked users. */
    private void matchWithout(long barred) {
        int count = 0;
        for (int place = 0; place < served.length; place++) {
            open[count] = place;
            count += column[place] > 0 && (served[place] & barred) == 0 ? 1 : 0;
        }
        long pool = 0;
        int picked = 0;
        for (; picked < picks.length && count > 0; picked++) {
            picks[picked] = highest(count);
            pool |= served[picks[picked]];
            count = picked + 1 == picks.length ? 0 : without(served[picks[picked]], count);
        }
        matched = picks.length == 1
                ? Arrays.copyOf(picks, picked)
                : swaps != null ? swaps.improve(picks, picked, column) : branchAndBound(pool);
    }

    private int highest(int count) {
        int best = open[0];
        float most = column[best];
        for (int at = 1; at < count; at++) {
            if (column[open[at]] > most) {
                best = open[at];
                most = column[best];
            }
        }
        return best;
    }

    /** Removes the groups that overlap {@code users} from the first {@code count} open ones, and counts the rest. */
    private int without(long users, int count) {
        int left = 0;
        for (int at = 0; at < count; at++) {
            open[left] = open[at];
            left += (served[open[at]] & users) == 0 ? 1 : 0;
        }
        return left;
    }

    private int[] branchAndBound(long pool) {
        Matching matching = Matching.cleared(catalog.problem().subchannels());
        for (int place = 0; place < served.length; place++) {
            if ((served[place] & ~pool) == 0) {
                matching.offerNew(served[place], column[place], place);
            }
        }
        return matching.best(Matching.QUICK_BRANCHES);
    }
}

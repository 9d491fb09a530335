package org.nomarl.models.internal.choice;

import java.util.Arrays;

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
    private final float[] column;
    private final int[] open;
    private int[] matched = {};

    public BatchedMatching(TransmissionCatalog catalog, double powerPrice, int lanes) {
        this.catalog = catalog;
        this.powerPrice = powerPrice;
        this.lanes = lanes;
        values = new float[catalog.serviceCount()][lanes];
        contexts = new int[lanes][catalog.contextCounts().length];
        bests = new float[catalog.groups().size()][lanes];
        served = catalog.groups().stream()
                .mapToLong(TransmissionCatalog.UserGroup::served)
                .toArray();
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
        for (int place : groupsOf(lane)) {
            TransmissionCatalog.UserGroup group = catalog.groups().get(place);
            TransmissionTable table = catalog.table(group, contexts[lane]);
            chosen.accept(table, best(table, group.users().length, lane), group.users().length);
        }
    }

    /**
     * Each user's marginal contribution to the lane that was filled last: the value of its transmission, less that of
     * the best one that could take the subchannel without it. It is 0 for a user who is not served.
     */
    public void marginalContributions(float[] byUser) {
        Arrays.fill(byUser, 0);
        long taken = 0;
        for (int place : matched) {
            taken |= served[place];
        }
        for (int place : matched) {
            long elsewhere = taken & ~served[place];
            int[] users = catalog.groups().get(place).users();
            for (int other = 0; other < served.length; other++) {
                if ((served[other] & elsewhere) == 0) {
                    for (int user : users) {
                        if ((served[other] >>> user & 1) == 0 && column[other] > byUser[user]) {
                            byUser[user] = column[other];
                        }
                    }
                }
            }
            for (int user : users) {
                byUser[user] = Math.max(0, column[place] - byUser[user]);
            }
        }
    }

    private int[] groupsOf(int lane) {
        int subchannels = catalog.problem().subchannels();
        int count = 0;
        for (int place = 0; place < served.length; place++) {
            column[place] = bests[place][lane];
            open[count] = place;
            count += column[place] > 0 ? 1 : 0;
        }
        long pool = 0;
        int best = -1;
        for (int turn = 0; turn < (subchannels == 1 ? 1 : subchannels + SPARE) && count > 0; turn++) {
            best = highest(count);
            pool |= served[best];
            count = subchannels == 1 ? 0 : without(served[best], count);
        }
        matched = subchannels > 1 ? match(pool) : best < 0 ? new int[0] : new int[] {best};
        return matched;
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

    private int[] match(long pool) {
        Matching matching = Matching.cleared(catalog.problem().subchannels());
        for (int place = 0; place < served.length; place++) {
            if ((served[place] & ~pool) == 0) {
                matching.offerNew(served[place], column[place], place);
            }
        }
        return matching.best(Matching.QUICK_BRANCHES);
    }
}

package org.nomarl.models.internal.choice;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Improves a greedy matching of pairs by local search (2-opt): two users change places while that raises the total.
 * This is several times faster than {@link Matching}'s branch and bound, and nearly as good. Not thread-safe.
 */
final class PairSwaps {
    /** A gain under this share of the two pairs' value is taken for rounding, so that the search ends. */
    private static final float ROUNDING = 1e-6f;

    private final int subchannels;

    /** Stands for the empty seat beside a user who is served alone. */
    private final int nobody;

    /** {@code [user][partner]}, the group that serves just these two, or -1. */
    private final int[][] groupOf;

    /** Two seats for each subchannel, and then the seats of the users who wait. */
    private final int[] seats;

    /** What each pair of seats earns. */
    private final float[] earned;

    /** By user, the value of serving it alone. */
    private final float[] alone;

    private final List<TransmissionCatalog.UserGroup> groups;
    private float[] values = {};

    PairSwaps(TransmissionCatalog catalog, int spare) {
        subchannels = catalog.problem().subchannels();
        groups = catalog.groups();
        nobody = catalog.contextCounts().length;
        seats = new int[2 * (subchannels + spare)];
        earned = new float[subchannels + spare];
        alone = new float[nobody + 1];
        groupOf = new int[nobody + 1][nobody + 1];
        Arrays.stream(groupOf).forEach(row -> Arrays.fill(row, -1));
        for (int group = 0; group < groups.size(); group++) {
            seat(group, 0);
            groupOf[seats[0]][seats[1]] = group;
            groupOf[seats[1]][seats[0]] = group;
        }
    }

    private void seat(int group, int first) {
        int[] users = groups.get(group).users();
        seats[first] = users[0];
        seats[first + 1] = users.length > 1 ? users[1] : nobody;
    }

    /** The groups to serve, among the users of the first {@code count} greedy picks, given each group's value. */
    int[] improve(int[] picks, int count, float[] groupValues) {
        values = groupValues;
        Arrays.fill(seats, nobody);
        for (int pick = 0; pick < count; pick++) {
            seat(picks[pick], 2 * pick);
        }
        seatTheWaiting();
        for (int user : seats) {
            alone[user] = value(groupOf[user][nobody]);
        }
        for (int pair = 0; pair < earned.length; pair++) {
            earned[pair] = valueAt(2 * pair, seats[2 * pair]);
        }
        int used = 2 * Math.min(count + 1, seats.length / 2);
        for (boolean improved = true; improved; ) {
            improved = false;
            for (int seat = 0; seat < Math.min(used, 2 * subchannels); seat++) {
                for (int other = (seat | 1) + 1; other < used; other++) {
                    improved |= swapIfBetter(seat, other);
                }
            }
        }
        IntArrayList chosen = new IntArrayList(subchannels);
        for (int seat = 0; seat < 2 * subchannels; seat += 2) {
            int group = bestGroup(seats[seat], seats[seat + 1]);
            if (value(group) > 0) {
                chosen.add(group);
            }
        }
        return chosen.toArray();
    }

    /**
     * Moves waiting users into empty seats. That costs nothing, as a subchannel may still serve its user alone, and one swap
     * can then take them to a partner who already has one.
     */
    private void seatTheWaiting() {
        for (int seat = 0, waiting = 2 * subchannels; seat < 2 * subchannels && waiting < seats.length; seat++) {
            if (seats[seat] == nobody) {
                seats[seat] = seats[waiting];
                seats[waiting++] = nobody;
            }
        }
    }

    private boolean swapIfBetter(int seat, int other) {
        float here = valueAt(seat, seats[other]);
        float there = valueAt(other, seats[seat]);
        if (!(here + there > (earned[seat / 2] + earned[other / 2]) * (1 + ROUNDING))) {
            return false;
        }
        earned[seat / 2] = here;
        earned[other / 2] = there;
        int user = seats[seat];
        seats[seat] = seats[other];
        seats[other] = user;
        return true;
    }

    /** What the seat's subchannel would earn with this user in the seat. */
    private float valueAt(int seat, int user) {
        if (seat >= 2 * subchannels) {
            return 0;
        }
        int partner = seats[seat ^ 1];
        return Math.max(value(groupOf[user][partner]), Math.max(alone[user], alone[partner]));
    }

    /** The best of serving both users, and of serving either alone. */
    private int bestGroup(int user, int partner) {
        int single = groupOf[alone[user] >= alone[partner] ? user : partner][nobody];
        return value(groupOf[user][partner]) > value(single) ? groupOf[user][partner] : single;
    }

    private float value(int group) {
        return group < 0 ? 0 : values[group];
    }
}

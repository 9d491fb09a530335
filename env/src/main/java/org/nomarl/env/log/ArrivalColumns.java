package org.nomarl.env.log;

import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.Problem;
import org.nomarl.env.Traffic;
import org.nomarl.env.User;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.TableReader;

/** The {@code arrived_k} columns of a log. They are optional, and are checked against the scenario's traffic. */
final class ArrivalColumns {
    private static final String PREFIX = "arrived_";

    private final Problem problem;
    private final TableReader table;

    /** By reliable user, its column, or -1. */
    private final int[] columns;

    private final boolean complete;

    /** By reliable user, the episode and slot of the latest arrival that was read. */
    private final long[] latestEpisode;

    private final int[] latestSlot;

    ArrivalColumns(Problem problem, TableReader table) {
        this.problem = problem;
        this.table = table;
        columns = ActionColumns.perPayload(PREFIX, problem).stream()
                .mapToInt(name -> table.has(name) ? table.column(name) : -1)
                .toArray();
        complete = problem.hasTraffic() && names(problem).stream().allMatch(table::has);
        latestEpisode = new long[columns.length];
        latestSlot = new int[columns.length];
    }

    /** The processes whose messages arrive during an episode, and so have a column. */
    static List<UserProcess> queues(Problem problem) {
        return problem.reliableProcesses().stream().filter(UserProcess::evolves).toList();
    }

    static List<String> names(Problem problem) {
        return queues(problem).stream()
                .map(process -> PREFIX + (process.user() + 1))
                .toList();
    }

    /** The current row's packets by reliable user; empty unless every queue has a column. The slot counts from 1. */
    int[] read(long episode, int slot) {
        int[] arrived = new int[columns.length];
        for (int at = 0; at < columns.length; at++) {
            if (columns[at] >= 0) {
                arrived[at] = table.isMissing(columns[at]) ? 0 : table.integer(columns[at], 0, SizeLimits.PACKETS);
            }
            if (arrived[at] > 0) {
                check(at, arrived[at], episode, slot);
            }
        }
        return complete ? arrived : ArrayUtils.EMPTY_INT_ARRAY;
    }

    private void check(int rank, int packets, long episode, int slot) {
        User user = problem.reliableUser(rank);
        Traffic traffic = user.traffic() == null ? Traffic.periodic(problem.slots()) : user.traffic();
        int gap = episode == latestEpisode[rank] && latestSlot[rank] > 0 ? Math.abs(slot - latestSlot[rank]) : 0;
        String cause = !user.sizes().contains(packets)
                ? "its messages have " + (user.sizes().size() == 1 ? user.packets() : "one of " + user.sizes())
                        + " packets"
                : slot <= traffic.offset() || (slot - 1 - traffic.offset()) % traffic.period() != 0
                        ? "its messages arrive " + traffic.inWords()
                        : slot - 1 + traffic.deadline() > problem.slots()
                                ? "its deadline of " + traffic.deadline() + " slots would pass the episode's end"
                                : gap > 0 && gap < traffic.minGap()
                                        ? "another arrived in slot " + latestSlot[rank] + ", and its minGap is "
                                                + traffic.minGap()
                                        : "";
        if (!cause.isEmpty()) {
            int number = problem.userOfLimit(rank) + 1;
            throw table.error(PREFIX + number + " is " + packets + " in slot " + slot + ", which user " + number
                    + "'s traffic rules out: " + cause);
        }
        latestEpisode[rank] = episode;
        latestSlot[rank] = slot;
    }
}

package org.nomarl.planning.internal.pass;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.UserProcess;

/** Numbers one slot's joint live states, those that planning must tell apart. The last user's varies fastest. */
public final class LiveStates {
    private final List<UserProcess> processes;
    private final int[] lowest;
    private final int[] highest;
    private final int[] strides;
    private final int size;

    LiveStates(Problem problem, int slotsLeft) {
        processes = problem.processes();
        lowest = new int[processes.size()];
        highest = new int[lowest.length];
        strides = new int[lowest.length];
        int stride = 1;
        for (int at = lowest.length - 1; at >= 0; at--) {
            highest[at] = processes.get(at).highestLive(slotsLeft);
            lowest[at] = processes.get(at).lowestLive(slotsLeft, problem.slots());
            strides[at] = stride;
            stride *= highest[at] - lowest[at] + 1;
        }
        size = stride;
    }

    /** The number of live joint states, summed over all slots. */
    public static double count(Problem problem) {
        return IntStream.rangeClosed(1, problem.slots())
                .mapToDouble(slotsLeft -> problem.processes().stream()
                        .mapToDouble(process -> process.liveStates(slotsLeft, problem.slots()))
                        .reduce(1, (product, count) -> product * count))
                .sum();
    }

    /** The number of one user's live states, summed over all slots. */
    public static double count(UserProcess process, int slots) {
        return IntStream.rangeClosed(1, slots)
                .mapToDouble(left -> process.liveStates(left, slots))
                .sum();
    }

    int size() {
        return size;
    }

    /** How far the index moves for one step in this process's state. */
    int stride(UserProcess process) {
        return strides[process.index()];
    }

    int[] backlogs(int index) {
        int[] backlogs = new int[lowest.length];
        Arrays.setAll(backlogs, at -> lowest[at] + index / strides[at] % (highest[at] - lowest[at] + 1));
        return backlogs;
    }

    private int offset(int payload, int backlog) {
        return (Math.max(lowest[payload], Math.min(highest[payload], backlog)) - lowest[payload]) * strides[payload];
    }

    /** The index of the live state that represents these backlogs. */
    int index(int[] backlogs) {
        return IntStream.range(0, backlogs.length)
                .map(at -> offset(at, backlogs[at]))
                .sum();
    }

    /** The live index that represents each combination of backlogs, in the order of {@code StateSpace}. */
    int[] standIns(int layerSize) {
        return indices(
                new int[lowest.length],
                processes.stream().mapToInt(process -> process.states() - 1).toArray(),
                new int[lowest.length],
                0,
                layerSize);
    }

    /** The successors of {@code count} indices of the previous slot, after {@code delivered[payload]} packets. */
    int[] after(LiveStates before, int[] delivered, int from, int count) {
        return indices(before.lowest, before.highest, delivered, from, count);
    }

    private int[] indices(int[] first, int[] last, int[] delivered, int from, int count) {
        int[] indices = new int[count];
        int inner = first.length - 1;
        for (int done = 0; inner >= 0 && done < count; ) {
            int run = last[inner] - first[inner] + 1;
            UserProcess fastest = processes.get(inner);
            int base = 0;
            for (int at = inner - 1, rest = (from + done) / run; at >= 0; rest /= last[at] - first[at] + 1, at--) {
                base += offset(
                        at,
                        processes.get(at).afterDelivery(first[at] + rest % (last[at] - first[at] + 1), delivered[at]));
            }
            int start = first[inner] + (from + done) % run;
            int length = Math.min(last[inner] - start + 1, count - done);
            int low = lowest[inner];
            int high = highest[inner];
            int packets = delivered[inner];
            for (int at = 0; at < length; at++) {
                indices[done + at] =
                        base - low + Math.max(low, Math.min(high, fastest.afterDelivery(start + at, packets)));
            }
            done += length;
        }
        return indices;
    }
}

package org.nomarl.planning.internal.pass;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;

/**
 * Numbers the backlogs worth planning for with so many slots left: those that can be reached, where all that can no longer
 * fit count as one. The last payload changes fastest.
 */
public final class LiveBacklogs {
    private final List<Payload> payloads;
    private final int[] lowest;
    private final int[] highest;
    private final int[] strides;
    private final int size;

    LiveBacklogs(Problem problem, int slotsLeft) {
        payloads = problem.reliable();
        lowest = new int[payloads.size()];
        highest = new int[lowest.length];
        strides = new int[lowest.length];
        int stride = 1;
        for (int at = lowest.length - 1; at >= 0; at--) {
            highest[at] = highest(payloads.get(at), slotsLeft);
            lowest[at] = lowest(payloads.get(at), slotsLeft, problem.slots());
            strides[at] = stride;
            stride *= highest[at] - lowest[at] + 1;
        }
        size = stride;
    }

    public static int highest(Payload payload, int slotsLeft) {
        return (int) Math.min(payload.packets(), payload.capacity(slotsLeft) + 1);
    }

    public static int lowest(Payload payload, int slotsLeft, int slots) {
        return (int) Math.min(
                highest(payload, slotsLeft), Math.max(0, payload.packets() - payload.capacity(slots - slotsLeft)));
    }

    /** Their number over all slots. */
    public static double count(Problem problem) {
        return IntStream.rangeClosed(1, problem.slots())
                .mapToDouble(slotsLeft -> problem.reliable().stream()
                        .mapToDouble(payload ->
                                highest(payload, slotsLeft) - lowest(payload, slotsLeft, problem.slots()) + 1)
                        .reduce(1, (product, count) -> product * count))
                .sum();
    }

    /** The same for one payload alone. */
    public static double count(Payload payload, int slots) {
        return IntStream.rangeClosed(1, slots)
                .mapToDouble(left -> highest(payload, left) - lowest(payload, left, slots) + 1)
                .sum();
    }

    int size() {
        return size;
    }

    int[] backlogs(int index) {
        int[] backlogs = new int[lowest.length];
        Arrays.setAll(backlogs, at -> lowest[at] + index / strides[at] % (highest[at] - lowest[at] + 1));
        return backlogs;
    }

    private int offset(int payload, int backlog) {
        return (Math.max(lowest[payload], Math.min(highest[payload], backlog)) - lowest[payload]) * strides[payload];
    }

    /** The index that stands for any backlogs. */
    int index(int[] backlogs) {
        return IntStream.range(0, backlogs.length)
                .map(at -> offset(at, backlogs[at]))
                .sum();
    }

    /** The index that stands for each combination of backlogs, as {@link StateSpace} numbers them. */
    int[] standIns(int layerSize) {
        return indices(
                new int[lowest.length],
                payloads.stream().mapToInt(Payload::packets).toArray(),
                new int[lowest.length],
                0,
                layerSize);
    }

    /** Where some indices of the slot before lead, after each payload got so many packets. */
    int[] after(LiveBacklogs before, int[] delivered, int from, int count) {
        return indices(before.lowest, before.highest, delivered, from, count);
    }

    private int[] indices(int[] first, int[] last, int[] delivered, int from, int count) {
        int[] indices = new int[count];
        int inner = first.length - 1;
        for (int done = 0; inner >= 0 && done < count; ) {
            int run = last[inner] - first[inner] + 1;
            int base = 0;
            for (int at = inner - 1, rest = (from + done) / run; at >= 0; rest /= last[at] - first[at] + 1, at--) {
                base += offset(at, first[at] + rest % (last[at] - first[at] + 1) - delivered[at]);
            }
            for (int backlog = first[inner] + (from + done) % run; backlog <= last[inner] && done < count; backlog++) {
                indices[done++] = base + offset(inner, backlog - delivered[inner]);
            }
        }
        return indices;
    }
}

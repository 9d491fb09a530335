package org.nomarl.env.log;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.tables.ActionColumns;

/** Joins the rows of each slot, which need not be adjacent, and emits slots in the order of their first rows. */
final class OpenSlots {
    /** A slot waits for more rows until this many later ones have begun. */
    private static final int MOST_WAITING = 200_000;

    private record Key(long episode, int slot) {}

    private static final class Open {
        final LoggedSlot first;
        final int[] bySubchannel;
        int named;
        long served;
        long acks;
        boolean blind = true;
        final int[] arrived;

        Open(LoggedSlot first, int subchannels) {
            this.first = first;
            arrived = first.arrivals();
            bySubchannel = new int[subchannels];
            Arrays.fill(bySubchannel, LoggedSlot.IDLE);
        }
    }

    private final Problem problem;
    private final ActionColumns columns;
    private final Map<Key, Open> byKey = new HashMap<>();
    private final Deque<Open> waiting = new ArrayDeque<>();
    private @Nullable LoggedSlot whole;

    OpenSlots(Problem problem, ActionColumns columns) {
        this.problem = problem;
        this.columns = columns;
    }

    void add(LoggedSlot row, int subchannel) {
        if (problem.subchannels() == 1) {
            whole = row;
            return;
        }
        Key key = new Key(row.episode(), row.slot());
        Open slot = byKey.get(key);
        // Concatenated logs reuse their labels, so a repeated subchannel begins a new slot.
        if (slot == null || (slot.named >> subchannel & 1) != 0) {
            slot = new Open(row, problem.subchannels());
            byKey.put(key, slot);
            waiting.add(slot);
        }
        columns.checkNotServed(row.action(), slot.served, "in slot " + row.slot());
        slot.named |= 1 << subchannel;
        slot.bySubchannel[subchannel] = row.action();
        slot.served |= columns.served(row.action());
        slot.acks |= row.acks();
        slot.blind &= row.blind();
        // A logger may write an arrival on each of the slot's rows, or on just one.
        for (int at = 0; at < slot.arrived.length; at++) {
            slot.arrived[at] = Math.max(slot.arrived[at], row.arrived().get(at));
        }
    }

    void handOn(boolean all, Consumer<LoggedSlot> consumer) {
        if (whole != null) {
            consumer.accept(whole);
            whole = null;
        }
        while (!waiting.isEmpty()
                && (all
                        || waiting.size() > MOST_WAITING
                        || waiting.element().named + 1 == 1 << problem.subchannels())) {
            Open slot = waiting.remove();
            byKey.remove(new Key(slot.first.episode(), slot.first.slot()), slot);
            List<Integer> sent = new ArrayList<>(slot.bySubchannel.length);
            for (int number : slot.bySubchannel) {
                if (number != LoggedSlot.IDLE) {
                    sent.add(number);
                }
            }
            LoggedSlot joined = new LoggedSlot(
                    slot.first.episode(),
                    slot.first.slot(),
                    sent.isEmpty() ? LoggedSlot.IDLE : sent.remove(0),
                    slot.acks,
                    slot.first.features(),
                    slot.blind,
                    sent);
            consumer.accept(slot.arrived.length == 0 ? joined : joined.withArrivals(slot.arrived));
        }
    }
}

package org.nomarl.agents.internal.offline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.log.LoggedSlot;

/** A bounded sample of a log's episodes. Hashing the episode's number keeps each whole, in any order of rows. */
final class EpisodeSample {
    /** A slot with features takes several times the memory of one without. */
    private static final int MOST_WITH_FEATURES = 400_000;

    private static final int MOST_WITHOUT = 1_200_000;

    private final List<LoggedSlot> slots = new ArrayList<>();
    private long mask;

    static long hash(LoggedSlot slot) {
        return Seeds.derive(slot.episode());
    }

    void add(LoggedSlot slot) {
        if ((hash(slot) & mask) == 0 && mask != -1) {
            slots.add(slot);
            while (slots.size() > (slot.features().isEmpty() ? MOST_WITHOUT : MOST_WITH_FEATURES) && mask != -1) {
                mask = 2 * mask + 1;
                slots.removeIf(kept -> (hash(kept) & mask) != 0);
            }
        }
    }

    List<LoggedSlot> rows() {
        return slots;
    }

    /** Returns the runs of consecutive slots within episodes. */
    List<List<LoggedSlot>> runs() {
        slots.sort(Comparator.comparingLong(LoggedSlot::episode).thenComparingInt(LoggedSlot::slot));
        List<List<LoggedSlot>> runs = new ArrayList<>();
        for (int start = 0, end = 1; start < slots.size(); end++) {
            if (end == slots.size()
                    || slots.get(end).episode() != slots.get(start).episode()
                    || slots.get(end).slot() != slots.get(end - 1).slot() + 1) {
                runs.add(slots.subList(start, end));
                start = end;
            }
        }
        return runs;
    }
}

package org.nomarl.agents.internal.offline;

import com.carrotsearch.hppc.BitMixer;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;

/**
 * Finds the rows of a log that repeat earlier ones. Separate logs of a good policy share many rows and even whole
 * episodes, so a match counts only if it is too improbable to be a coincidence.
 */
final class Repeats {
    /** A stretch is a copy once its match with an earlier stretch carries this many bits of information. */
    private static final double CLEAR_BITS = 100;

    /** The lengths, in rows, of the rolling hashes that locate stretches. A monotonous log needs longer ones. */
    private static final int[] WINDOWS = {16, 256, 4096};

    private static final int ANCHOR_MASK = 63;
    private static final long BASE = 0x9E3779B97F4A7C15L;
    private static final long[] POWERS = Arrays.stream(WINDOWS)
            .mapToLong(window -> BigInteger.valueOf(BASE).pow(window).longValue())
            .toArray();
    private static final int MOST_ROWS = 1 << 24;
    private static final int TABLE = 1 << 18;
    private static final int MOST_LABELLED = 200_000;

    /** The rows, counted from 0, that belong to copies of earlier stretches. */
    final BitSet copies = new BitSet();

    private final IntArrayList contents = new IntArrayList();
    private final long[] hashes = new long[WINDOWS.length];
    private final LongIntHashMap anchors = new LongIntHashMap();
    private final int[] frequencies = new int[TABLE];
    private final LongArrayList labelled = new LongArrayList();
    private long labelMask;
    private long previous;
    private int lag;
    private int matchedFrom;
    private double bits;

    /** Drops files that equal an earlier one byte for byte, which the rows of a short log could not prove. */
    static List<Path> distinct(List<Path> files, Consumer<String> warnings) {
        List<Path> kept = new ArrayList<>();
        for (Path file : files) {
            kept.stream()
                    .filter(earlier -> areTwins(earlier, file))
                    .findFirst()
                    .ifPresentOrElse(
                            earlier ->
                                    warnings.accept(file + " repeats " + earlier + ", so its slots are counted once"),
                            () -> kept.add(file));
        }
        return kept;
    }

    private static boolean areTwins(Path first, Path second) {
        try {
            return Files.isRegularFile(first) && Files.isRegularFile(second) && Files.mismatch(first, second) < 0;
        } catch (IOException leftToTheReader) {
            return false;
        }
    }

    private static long content(LoggedSlot slot) {
        return BitMixer.mix64(((BitMixer.mix64(slot.slot() + ((long) slot.action() << 20))
                                                + slot.further().hashCode())
                                        * BASE
                                + slot.acks())
                        * BASE
                + slot.features().hashCode());
    }

    private static long place(LoggedSlot slot) {
        return BitMixer.mix64(slot.episode() & TransmissionLog.LABEL_BITS) + slot.slot();
    }

    /** Returns a hash of the row's episode label, slot and content. */
    static long identity(LoggedSlot slot) {
        return BitMixer.mix64(place(slot)) + content(slot);
    }

    void add(LoggedSlot slot) {
        long content = content(slot);
        long action = BitMixer.mix64(slot.action() + 2L);
        // Both probabilities count the present row, which overstates them and so understates a match's information.
        double surprise = surprise(action, slot.acks()) + surprise(previous + slot.slot(), action);
        previous = content;
        if (contents.size() < MOST_ROWS) {
            follow((int) content, surprise);
        }
        if ((BitMixer.mix64(place(slot)) & labelMask) == 0) {
            labelled.add(BitMixer.mix64(place(slot)), content);
            thin();
        }
    }

    private double surprise(long given, long seen) {
        int all = ++frequencies[(int) BitMixer.mix64(given) & (TABLE - 1)];
        int same = ++frequencies[(int) BitMixer.mix64(given * BASE + seen + 1) & (TABLE - 1)];
        return same >= all ? 0 : Math.log((double) all / same) / Math.log(2);
    }

    private void follow(int content, double surprise) {
        int row = contents.size();
        contents.add(content);
        if (lag > 0 && contents.get(row - lag) == content) {
            bits += surprise;
            if (bits > CLEAR_BITS) {
                copies.set(matchedFrom, row + 1);
                matchedFrom = row + 1;
            }
        } else {
            lag = 0;
        }
        for (int at = WINDOWS.length - 1; at >= 0; at--) {
            hashes[at] = hashes[at] * BASE
                    + content
                    - (row < WINDOWS[at] ? 0 : POWERS[at] * contents.get(row - WINDOWS[at]));
            if (row >= WINDOWS[at]
                    && (BitMixer.mix64(hashes[at]) & ANCHOR_MASK) == 0
                    && !anchors.putIfAbsent(hashes[at], row)
                    && lag == 0) {
                begin(row, row - anchors.get(hashes[at]));
            }
        }
    }

    private void begin(int row, int distance) {
        lag = distance;
        bits = 0;
        matchedFrom = row;
        while (matchedFrom > lag
                && row - matchedFrom < 4 * WINDOWS[WINDOWS.length - 1]
                && contents.get(matchedFrom - 1) == contents.get(matchedFrom - 1 - lag)) {
            matchedFrom--;
        }
    }

    private void thin() {
        while (labelled.size() > 2 * MOST_LABELLED && labelMask != -1) {
            labelMask = 2 * labelMask + 1;
            int kept = 0;
            for (int at = 0; at < labelled.size(); at += 2) {
                if ((labelled.get(at) & labelMask) == 0) {
                    labelled.set(kept++, labelled.get(at));
                    labelled.set(kept++, labelled.get(at + 1));
                }
            }
            labelled.elementsCount = kept;
        }
    }

    /** Returns whether rows with the same label and slot agree too often for coincidence, as shuffled copies do. */
    boolean areScattered(int slots) {
        LongIntHashMap byContent = new LongIntHashMap();
        for (int at = 1; at < labelled.size(); at += 2) {
            byContent.addTo(labelled.get(at), 1);
        }
        LongIntHashMap byPlace = new LongIntHashMap();
        LongHashSet seen = new LongHashSet();
        double found = 0;
        double expected = 0;
        for (int at = 0; at < labelled.size(); at += 2) {
            double pMatch = Math.min(1, 2.0 * slots * (byContent.get(labelled.get(at + 1)) - 1) / labelled.size());
            pMatch = 1 - Math.pow(1 - pMatch, byPlace.addTo(labelled.get(at), 1) - 1);
            // Only rows that are unlikely to match by coincidence are evidence.
            found += !seen.add(labelled.get(at) + labelled.get(at + 1)) && pMatch < 0.2 ? 1 : 0;
            expected += pMatch < 0.2 ? pMatch : 0;
        }
        return found > 2 * expected + 6 * Math.sqrt(expected) + 20;
    }
}

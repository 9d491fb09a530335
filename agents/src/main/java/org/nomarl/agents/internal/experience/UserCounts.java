package org.nomarl.agents.internal.experience;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.internal.documents.Binary;

/** How one user has moved between places, and how its transmissions have fared there. */
final class UserCounts {
    /** The log-likelihood by which the next place must explain misses better than the present one. */
    private static final double CLEARLY_LATER = 10;

    /** Tries and misses by kind and by something that a slot had. */
    static final class Outcomes {
        private final double[][] counts;
        private final int size;

        Outcomes(int kinds, int size) {
            this.size = size;
            counts = new double[kinds][0];
        }

        void add(int kind, int at, boolean missed) {
            add(kind, at, 1, missed ? 1 : 0);
        }

        void add(int kind, int at, double tries, double misses) {
            if (counts[kind].length == 0) {
                counts[kind] = new double[2 * size];
            }
            counts[kind][2 * at] += tries;
            counts[kind][2 * at + 1] += misses;
        }

        void addAll(Outcomes other) {
            Arrays.setAll(
                    counts,
                    kind -> other.counts[kind].length == 0
                            ? counts[kind]
                            : counts[kind].length == 0
                                    ? other.counts[kind].clone()
                                    : MathArrays.ebeAdd(counts[kind], other.counts[kind]));
        }

        double tries(int kind, int at) {
            return counts[kind].length == 0 ? 0 : counts[kind][2 * at];
        }

        double misses(int kind, int at) {
            return counts[kind].length == 0 ? 0 : counts[kind][2 * at + 1];
        }

        /** Under Jeffreys' prior, which charges for every rate that has to be learned. */
        double logEvidence() {
            double sum = 0;
            for (double[] row : counts) {
                for (int at = 0; at < row.length; at += 2) {
                    sum += row[at] == 0
                            ? 0
                            : Beta.logBeta(row[at + 1] + 0.5, row[at] - row[at + 1] + 0.5) - Math.log(Math.PI);
                }
            }
            return sum;
        }
    }

    final int places;
    final double[][] moves;
    final Outcomes byPlace;
    final Outcomes byNextPlace;
    final Outcomes byCell;

    /** Tries in the low half and misses in the high one. Few moves ever happen, so they are kept sparsely. */
    private final com.carrotsearch.hppc.LongLongHashMap byMove = new com.carrotsearch.hppc.LongLongHashMap();

    UserCounts(int kinds, int places, int memories) {
        this.places = places;
        moves = new double[places][places];
        byPlace = new Outcomes(kinds, places);
        byNextPlace = new Outcomes(kinds, places);
        byCell = new Outcomes(kinds, places * memories);
    }

    void addMove(int kind, int place, int next, boolean missed) {
        byNextPlace.add(kind, next, missed);
        byMove.addTo(key(kind, place, next), missed ? (1L << 32) + 1 : 1);
    }

    void addAll(UserCounts other) {
        for (int place = 0; place < places; place++) {
            moves[place] = MathArrays.ebeAdd(moves[place], other.moves[place]);
        }
        byPlace.addAll(other.byPlace);
        byNextPlace.addAll(other.byNextPlace);
        other.byMove.forEach((com.carrotsearch.hppc.procedures.LongLongProcedure) byMove::addTo);
    }

    private long key(int kind, int place, int next) {
        return ((long) kind * places + place) * places + next;
    }

    /** See {@link #tries} and {@link #misses}. */
    long onMove(int kind, int place, int next) {
        return byMove.get(key(kind, place, next));
    }

    static double tries(long onMove) {
        return (double) (onMove & 0xffffffffL);
    }

    static double misses(long onMove) {
        return (double) (onMove >>> 32);
    }

    /** Whether reports seem to come late: the next one then tells more about a slot than the one before it. */
    boolean isReportedLate() {
        // A log need not hold the move after every slot, so both sides are counted from the moves.
        Outcomes byEarlierPlace = new Outcomes(byPlace.counts.length, places);
        byMove.forEach((com.carrotsearch.hppc.procedures.LongLongProcedure) (key, record) -> byEarlierPlace.add(
                (int) (key / places / places), (int) (key / places % places), tries(record), misses(record)));
        return byNextPlace.logEvidence() > byEarlierPlace.logEvidence() + CLEARLY_LATER;
    }

    /** How often the user was missed on arriving in a place, whatever was sent. */
    double missShareOnArriving(int place) {

        double tries = 0;
        double misses = 0;
        for (int kind = 0; kind < byNextPlace.counts.length; kind++) {
            tries += byNextPlace.tries(kind, place);
            misses += byNextPlace.misses(kind, place);
        }
        return (misses + 1) / (tries + 1);
    }

    void save(DataOutput out) throws IOException {
        for (double[][] rows : List.of(moves, byPlace.counts, byNextPlace.counts, byCell.counts)) {
            Binary.write(out, rows);
        }
        long[] keys = byMove.keys().toArray();
        Arrays.sort(keys);
        out.writeInt(keys.length);
        for (long key : keys) {
            out.writeLong(key);
            out.writeLong(byMove.get(key));
        }
    }

    void restore(DataInput in) throws IOException {
        for (double[][] rows : List.of(moves, byPlace.counts, byNextPlace.counts, byCell.counts)) {
            System.arraycopy(Binary.readRows(in), 0, rows, 0, rows.length);
        }
        for (int left = in.readInt(); left > 0; left--) {
            byMove.put(in.readLong(), in.readLong());
        }
    }
}

package org.nomarl.agents.internal.modelbased;

import com.carrotsearch.hppc.LongLongHashMap;
import com.carrotsearch.hppc.procedures.LongLongProcedure;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.internal.documents.Binary;

/** Counts one user's moves between contexts, and the tries and misses of its services in each context. */
public final class UserCounts {
    /** Reports count as late if the next context explains misses better than the present one by this log-evidence. */
    private static final double CLEARLY_LATER = 10;

    /** The cumulative probabilities, from the worst next context up, that divide a context's moves into bands. */
    private static final double[] BAND_ENDS = {0.06, 0.3};

    /** Counts as {@code [service][2 * at]} for tries and the next entry for misses, by context or situation. */
    static final class Records {
        private final double[][] counts;
        private final int size;

        Records(int services, int size) {
            this.size = size;
            counts = new double[services][0];
        }

        void add(int service, int at, boolean missed) {
            add(service, at, 1, missed ? 1 : 0);
        }

        void add(int service, int at, double tries, double misses) {
            if (counts[service].length == 0) {
                counts[service] = new double[2 * size];
            }
            counts[service][2 * at] += tries;
            counts[service][2 * at + 1] += misses;
        }

        void addAll(Records other) {
            Arrays.setAll(
                    counts,
                    service -> other.counts[service].length == 0
                            ? counts[service]
                            : counts[service].length == 0
                                    ? other.counts[service].clone()
                                    : MathArrays.ebeAdd(counts[service], other.counts[service]));
        }

        double tries(int service, int at) {
            return counts[service].length == 0 ? 0 : counts[service][2 * at];
        }

        double misses(int service, int at) {
            return counts[service].length == 0 ? 0 : counts[service][2 * at + 1];
        }

        /** Returns the log marginal likelihood under Jeffreys' prior, which penalises each rate to be estimated. */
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

    final int contexts;
    final double[][] moves;
    final Records byContext;
    final Records byNextContext;
    final Records bySituation;

    /** Sparse counts by service, context and next context: tries in the low 32 bits and misses in the high 32. */
    private final LongLongHashMap byMove = new LongLongHashMap();

    /** Each move's band, as {@code [context * contexts + next]}; empty unless reports come late. */
    private int[] bandOfMove = {};

    UserCounts(int services, int contexts, int memories) {
        this.contexts = contexts;
        moves = new double[contexts][contexts];
        byContext = new Records(services, contexts);
        byNextContext = new Records(services, contexts);
        bySituation = new Records(services, contexts * memories);
    }

    void addMove(int service, int context, int next, boolean missed) {
        byNextContext.add(service, next, missed);
        byMove.addTo(key(service, context, next), missed ? (1L << 32) + 1 : 1);
    }

    void addAll(UserCounts other) {
        for (int context = 0; context < contexts; context++) {
            moves[context] = MathArrays.ebeAdd(moves[context], other.moves[context]);
        }
        byContext.addAll(other.byContext);
        byNextContext.addAll(other.byNextContext);
        other.byMove.forEach((LongLongProcedure) byMove::addTo);
    }

    private long key(int service, int context, int next) {
        return ((long) service * contexts + context) * contexts + next;
    }

    /** Returns a packed count, which {@link #tries} and {@link #misses} unpack. */
    long onMove(int service, int context, int next) {
        return byMove.get(key(service, context, next));
    }

    static double tries(long onMove) {
        return (double) (onMove & 0xffffffffL);
    }

    static double misses(long onMove) {
        return (double) (onMove >>> 32);
    }

    /** Returns whether the report after a slot explains its misses clearly better than the report before it. */
    private boolean seemsReportedLate() {
        // A log need not hold the move after every slot, so both sides are counted from the moves.
        Records byEarlierContext = new Records(byContext.counts.length, contexts);
        byMove.forEach((LongLongProcedure) (key, record) -> byEarlierContext.add(
                (int) (key / contexts / contexts), (int) (key / contexts % contexts), tries(record), misses(record)));
        return byNextContext.logEvidence() > byEarlierContext.logEvidence() + CLEARLY_LATER;
    }

    /** Returns the smoothed miss rate, over all services, of the slots that led into this context. */
    private double missShareOnArriving(int context) {

        double tries = 0;
        double misses = 0;
        for (int service = 0; service < byNextContext.counts.length; service++) {
            tries += byNextContext.tries(service, context);
            misses += byNextContext.misses(service, context);
        }
        return (misses + 1) / (tries + 1);
    }

    /** Decides whether reports come late and, if so, into which bands the moves fall. */
    void settle() {
        if (contexts > 1 && seemsReportedLate()) {
            double[] missShares = IntStream.range(0, contexts)
                    .mapToDouble(this::missShareOnArriving)
                    .toArray();
            List<Integer> worstFirst = IntStream.range(0, contexts)
                    .boxed()
                    .sorted(Comparator.comparingDouble(context -> -missShares[context]))
                    .toList();
            bandOfMove = Arrays.stream(moves)
                    .flatMapToInt(row -> Arrays.stream(bandsOf(row, worstFirst)))
                    .toArray();
        }
    }

    private static int[] bandsOf(double[] row, List<Integer> worstFirst) {
        int[] bands = new int[row.length];
        double total = Math.max(1, StatUtils.sum(row));
        double passed = 0;
        for (int next : worstFirst) {
            double middle = (passed + row[next] / 2) / total;
            bands[next] =
                    (int) Arrays.stream(BAND_ENDS).filter(end -> middle > end).count();
            passed += row[next];
        }
        return bands;
    }

    void settleAs(UserCounts other) {
        bandOfMove = other.bandOfMove;
    }

    public boolean isReportedLate() {
        return bandOfMove.length > 0;
    }

    /** Returns the number of bands. A late report reveals the slot's outcome, so deliveries are valued per band. */
    int bands() {
        return isReportedLate() ? BAND_ENDS.length + 1 : 1;
    }

    int band(int context, int next) {
        return bandOfMove[context * contexts + next];
    }

    void save(DataOutput out) throws IOException {
        for (double[][] rows : List.of(moves, byContext.counts, byNextContext.counts, bySituation.counts)) {
            Binary.write(out, rows);
        }
        long[] keys = byMove.keys().toArray();
        Arrays.sort(keys);
        out.writeInt(keys.length);
        for (long key : keys) {
            out.writeLong(key);
            out.writeLong(byMove.get(key));
        }
        Binary.write(out, bandOfMove);
    }

    void restore(DataInput in) throws IOException {
        for (double[][] rows : List.of(moves, byContext.counts, byNextContext.counts, bySituation.counts)) {
            System.arraycopy(Binary.readRows(in), 0, rows, 0, rows.length);
        }
        for (int left = in.readInt(); left > 0; left--) {
            byMove.put(in.readLong(), in.readLong());
        }
        bandOfMove = Binary.readInts(in);
    }
}

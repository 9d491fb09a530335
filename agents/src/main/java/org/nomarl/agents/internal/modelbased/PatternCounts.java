package org.nomarl.agents.internal.modelbased;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.documents.Binary;

/** Sparse counts of patterns of acknowledgements, as {@code [key][pattern]}. The caller defines the keys. */
public final class PatternCounts {
    /** Stands for all histories together. */
    public static final int UNKNOWN_HISTORY = -1;

    private final LongObjectHashMap<double[]> rows = new LongObjectHashMap<>();

    void add(long key, Transmission sent, long acks, double slots) {
        writable(key, sent.patternCount())[sent.pattern(acks)] += slots;
    }

    void addAll(PatternCounts other) {
        for (long key : other.keys()) {
            double[] row = writable(key, other.get(key).length);
            Arrays.setAll(row, pattern -> row[pattern] + other.get(key)[pattern]);
        }
    }

    double[] writable(long key, int length) {
        double[] row = rows.get(key);
        if (row == null) {
            row = new double[length];
            rows.put(key, row);
        }
        return row;
    }

    double[] row(long key, Transmission sent) {
        return rows.containsKey(key) ? rows.get(key) : new double[sent.patternCount()];
    }

    public double[] get(long key) {
        return rows.get(key);
    }

    boolean has(long key) {
        return rows.containsKey(key);
    }

    int size() {
        return rows.size();
    }

    /** Returns the keys in ascending order. */
    public long[] keys() {
        long[] keys = rows.keys().toArray();
        Arrays.sort(keys);
        return keys;
    }

    public void save(DataOutput out) throws IOException {
        out.writeInt(rows.size());
        for (long key : keys()) {
            out.writeLong(key);
            Binary.write(out, rows.get(key));
        }
    }

    public void restore(DataInput in) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            rows.put(in.readLong(), Binary.readDoubles(in));
        }
    }
}

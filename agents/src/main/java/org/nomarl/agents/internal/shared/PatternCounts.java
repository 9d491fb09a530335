package org.nomarl.agents.internal.shared;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.nomarl.env.JointAction;
import org.nomarl.env.internal.documents.Binary;

/** How often each pattern of acknowledgements was met, in rows whose keys are the owner's. */
public final class PatternCounts {
    /** Stands for all histories together. */
    public static final int UNKNOWN_HISTORY = -1;

    private final LongObjectHashMap<double[]> rows = new LongObjectHashMap<>();

    void add(long key, JointAction action, long acks, double slots) {
        writable(key, action.patternCount())[action.pattern(acks)] += slots;
    }

    void addAll(PatternCounts other) {
        for (long key : other.keys()) {
            double[] row = writable(key, other.get(key).length);
            Arrays.setAll(row, pattern -> row[pattern] + other.get(key)[pattern]);
        }
    }

    private double[] writable(long key, int length) {
        double[] row = rows.get(key);
        if (row == null) {
            row = new double[length];
            rows.put(key, row);
        }
        return row;
    }

    double[] row(long key, JointAction action) {
        return rows.containsKey(key) ? rows.get(key) : new double[action.patternCount()];
    }

    /** The row of one of the {@link #keys}. */
    public double[] get(long key) {
        return rows.get(key);
    }

    boolean has(long key) {
        return rows.containsKey(key);
    }

    int size() {
        return rows.size();
    }

    /** In ascending order. */
    public long[] keys() {
        long[] keys = rows.keys().toArray();
        Arrays.sort(keys);
        return keys;
    }

    /** The total of the patterns in which none of these bits acknowledged. */
    static double missed(double[] byPattern, int bits) {
        double missed = 0;
        for (int pattern = 0; pattern < byPattern.length; pattern++) {
            missed += (pattern & bits) == 0 ? byPattern[pattern] : 0;
        }
        return missed;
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

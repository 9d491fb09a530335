package org.nomarl.models.internal.cells;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** A sparse matrix of chances from one user's cell to its next, which acts on that user's axis of a tensor. */
public final class Moves {
    private final int[][] targets;
    private final double[][] chances;
    private final boolean stays;

    /** Rows that are the same array as the one before are worked out once. */
    private Moves(int[][] targets, double[][] chances) {
        this.targets = targets;
        this.chances = chances;
        stays = IntStream.range(0, targets.length)
                .allMatch(cell -> targets[cell].length == 1 && targets[cell][0] == cell && chances[cell][0] == 1);
    }

    /** Receives one entry of a row. */
    public interface Entries {
        void add(int next, double chance);
    }

    /** Lists a cell's row. */
    public interface Rows {
        void list(int cell, Entries entries);
    }

    public static Moves of(int size, Rows rows) {
        int[][] targets = new int[size][];
        double[][] chances = new double[size][];
        IntArrayList nexts = new IntArrayList();
        DoubleArrayList shares = new DoubleArrayList();
        for (int cell = 0; cell < size; cell++) {
            nexts.elementsCount = 0;
            shares.elementsCount = 0;
            rows.list(cell, (next, chance) -> {
                if (chance > 0) {
                    nexts.add(next);
                    shares.add(chance);
                }
            });
            targets[cell] = nexts.toArray();
            chances[cell] = shares.toArray();
            if (cell > 0
                    && Arrays.equals(targets[cell], targets[cell - 1])
                    && Arrays.equals(chances[cell], chances[cell - 1])) {
                chances[cell] = chances[cell - 1];
            }
        }
        return new Moves(targets, chances);
    }

    public int size() {
        return targets.length;
    }

    public void list(int cell, Entries entries) {
        for (int at = 0; at < targets[cell].length; at++) {
            entries.add(targets[cell][at], chances[cell][at]);
        }
    }

    public double[] rowSums() {
        return Arrays.stream(chances)
                .mapToDouble(row -> Math.min(1, StatUtils.sum(row)))
                .toArray();
    }

    boolean stays() {
        return stays;
    }

    /** Sets {@code into} to the mean of {@code values} one move on. */
    void expect(double[] values, double[] into, int stride) {
        for (int base = 0; base < values.length; base += stride * targets.length) {
            for (int cell = 0; cell < targets.length; cell++) {
                int start = base + cell * stride;
                if (cell > 0 && chances[cell] == chances[cell - 1]) {
                    System.arraycopy(into, start - stride, into, start, stride);
                } else if (stride == 1) {
                    into[start] = dot(cell, values, base);
                } else {
                    Arrays.fill(into, start, start + stride, 0);
                    addRow(cell, values, base, into, start, stride);
                }
            }
        }
    }

    private double dot(int cell, double[] values, int base) {
        int[] nexts = targets[cell];
        double[] shares = chances[cell];
        double sum = 0;
        for (int at = 0; at < nexts.length; at++) {
            sum += shares[at] * values[base + nexts[at]];
        }
        return sum;
    }

    /** Adds the mean of {@code values} one move on to {@code sums}. */
    void addExpected(double[] values, double[] sums, int stride) {
        for (int base = 0; base < values.length; base += stride * targets.length) {
            for (int cell = 0; cell < targets.length; cell++) {
                addRow(cell, values, base, sums, base + cell * stride, stride);
            }
        }
    }

    private void addRow(int cell, double[] values, int base, double[] sums, int start, int stride) {
        for (int at = 0; at < targets[cell].length; at++) {
            addScaled(values, base + targets[cell][at] * stride, chances[cell][at], sums, start, stride);
        }
    }

    /** Where this probability is one move on. */
    double[] push(double[] masses, int stride) {
        double[] moved = new double[masses.length];
        for (int base = 0; base < masses.length; base += stride * targets.length) {
            for (int cell = 0; cell < targets.length; cell++) {
                for (int at = 0; at < targets[cell].length; at++) {
                    addScaled(
                            masses,
                            base + cell * stride,
                            chances[cell][at],
                            moved,
                            base + targets[cell][at] * stride,
                            stride);
                }
            }
        }
        return moved;
    }

    private static void addScaled(double[] from, int fromStart, double factor, double[] to, int toStart, int count) {
        for (int at = 0; at < count; at++) {
            to[toStart + at] += factor * from[fromStart + at];
        }
    }
}

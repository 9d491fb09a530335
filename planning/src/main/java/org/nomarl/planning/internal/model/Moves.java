package org.nomarl.planning.internal.model;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A sparse matrix of chances from one user's context to its next, which acts on that user's axis of the joint contexts. */
public final class Moves {
    /** A user with one context. */
    public static final Moves NONE = of(1, context -> new double[] {1});

    private final int[][] targets;
    private final double[][] chances;
    private final boolean stays;

    /** Each context's row lists where it can go, and the chances of that. */
    public Moves(int[][] targets, double[][] chances) {
        this.targets = targets;
        this.chances = chances.clone();
        for (int context = 1; context < targets.length; context++) {
            // Rows that are the same array as the one before are worked out once.
            boolean same = Arrays.equals(targets[context], targets[context - 1])
                    && Arrays.equals(chances[context], chances[context - 1]);
            this.chances[context] = same ? this.chances[context - 1] : chances[context].clone();
        }
        stays = IntStream.range(0, targets.length)
                .allMatch(context ->
                        targets[context].length == 1 && targets[context][0] == context && chances[context][0] == 1);
    }

    /** From whole rows. */
    public static Moves of(int size, IntFunction<double[]> rows) {
        int[][] targets = new int[size][];
        double[][] chances = new double[size][];
        for (int context = 0; context < size; context++) {
            double[] row = rows.apply(context);
            targets[context] =
                    IntStream.range(0, size).filter(next -> row[next] > 0).toArray();
            chances[context] = Arrays.stream(targets[context])
                    .mapToDouble(next -> row[next])
                    .toArray();
        }
        return new Moves(targets, chances);
    }

    public int size() {
        return targets.length;
    }

    /** Not to be changed. */
    public int[] targets(int context) {
        return targets[context];
    }

    /** Not to be changed. */
    public double[] chances(int context) {
        return chances[context];
    }

    /** The mean of one value for each of the context's moves. */
    double mean(int context, double[] byMove) {
        double sum = 0;
        double total = 0;
        for (int move = 0; move < byMove.length; move++) {
            sum += chances[context][move] * byMove[move];
            total += chances[context][move];
        }
        return sum / total;
    }

    /** By joint context, the mean of the rows one move on. Rows of the result may be shared, so they must not be changed. */
    double[][] expect(double[][] rows, int stride, int length) {
        if (stays) {
            return rows;
        }
        double[][] means = new double[rows.length][];
        for (int joint = 0; joint < rows.length; joint++) {
            int own = joint / stride % targets.length;
            if (own > 0 && chances[own] == chances[own - 1]) {
                means[joint] = means[joint - stride];
                continue;
            }
            double[] sums = new double[length];
            for (int move = 0; move < targets[own].length; move++) {
                double chance = chances[own][move];
                double[] row = rows[joint + (targets[own][move] - own) * stride];
                for (int at = 0; at < sums.length; at++) {
                    sums[at] += chance * row[at];
                }
            }
            means[joint] = sums;
        }
        return means;
    }

    /** The same mean within one row, which stands in blocks of the joint contexts up to this user's. */
    double[] expect(double[] row, int stride, int length) {
        double[] means = stays ? row : new double[length];
        for (int block = 0; !stays && block < length; block += stride * targets.length) {
            for (int own = 0; own < targets.length; own++) {
                int[] nexts = targets[own];
                double[] shares = chances[own];
                for (int base = block; base < block + stride; base++) {
                    if (own > 0 && shares == chances[own - 1]) {
                        means[base + own * stride] = means[base + (own - 1) * stride];
                        continue;
                    }
                    double sum = 0;
                    for (int move = 0; move < nexts.length; move++) {
                        sum += shares[move] * row[base + nexts[move] * stride];
                    }
                    means[base + own * stride] = sum;
                }
            }
        }
        return means;
    }

    /** Where this probability is one move on. It stands in blocks of all the joint contexts. */
    double[] push(double[] masses, int stride) {
        if (stays) {
            return masses;
        }
        double[] moved = new double[masses.length];
        for (int at = 0; at < masses.length; at++) {
            int own = masses[at] == 0 ? -1 : at / stride % targets.length;
            for (int move = 0; own >= 0 && move < targets[own].length; move++) {
                moved[at + (targets[own][move] - own) * stride] += chances[own][move] * masses[at];
            }
        }
        return moved;
    }
}

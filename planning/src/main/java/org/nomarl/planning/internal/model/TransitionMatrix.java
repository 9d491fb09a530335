package org.nomarl.planning.internal.model;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The sparse transition matrix of one user's context. A move is one of its nonzero entries. */
public final class TransitionMatrix {
    /** The matrix of a user with one context. */
    public static final TransitionMatrix NONE = of(1, context -> new double[] {1});

    private final int[][] targets;
    private final double[][] probabilities;
    private final boolean stays;

    /** Both arrays are {@code [context][move]}: the next context, and the probability of moving to it. */
    public TransitionMatrix(int[][] targets, double[][] probabilities) {
        this.targets = targets;
        this.probabilities = probabilities.clone();
        for (int context = 1; context < targets.length; context++) {
            // Equal neighbouring rows share one array, so that expect() can compute their result once.
            boolean same = Arrays.equals(targets[context], targets[context - 1])
                    && Arrays.equals(probabilities[context], probabilities[context - 1]);
            this.probabilities[context] = same ? this.probabilities[context - 1] : probabilities[context].clone();
        }
        stays = IntStream.range(0, targets.length)
                .allMatch(context -> targets[context].length == 1
                        && targets[context][0] == context
                        && probabilities[context][0] == 1);
    }

    /** Builds the matrix from dense rows of probabilities. */
    public static TransitionMatrix of(int size, IntFunction<double[]> rows) {
        int[][] targets = new int[size][];
        double[][] probabilities = new double[size][];
        for (int context = 0; context < size; context++) {
            double[] row = rows.apply(context);
            targets[context] =
                    IntStream.range(0, size).filter(next -> row[next] > 0).toArray();
            probabilities[context] = Arrays.stream(targets[context])
                    .mapToDouble(next -> row[next])
                    .toArray();
        }
        return new TransitionMatrix(targets, probabilities);
    }

    public int size() {
        return targets.length;
    }

    /** Not to be changed. */
    public int[] targets(int context) {
        return targets[context];
    }

    /** Not to be changed. */
    public double[] probabilities(int context) {
        return probabilities[context];
    }

    /** The expectation of {@code byMove}, which has one value for each move from this context. */
    double mean(int context, double[] byMove) {
        double sum = 0;
        double total = 0;
        for (int move = 0; move < byMove.length; move++) {
            sum += probabilities[context][move] * byMove[move];
            total += probabilities[context][move];
        }
        return sum / total;
    }

    /** The expected row after one move, by joint context. Returned rows may be shared and must not be changed. */
    double[][] expect(double[][] rows, int stride, int length) {
        if (stays) {
            return rows;
        }
        double[][] means = new double[rows.length][];
        for (int joint = 0; joint < rows.length; joint++) {
            int own = joint / stride % targets.length;
            if (own > 0 && probabilities[own] == probabilities[own - 1]) {
                means[joint] = means[joint - stride];
                continue;
            }
            double[] sums = new double[length];
            for (int move = 0; move < targets[own].length; move++) {
                double probability = probabilities[own][move];
                double[] row = rows[joint + (targets[own][move] - own) * stride];
                for (int at = 0; at < sums.length; at++) {
                    sums[at] += probability * row[at];
                }
            }
            means[joint] = sums;
        }
        return means;
    }

    /** The expectation after one move within a single row, in which this user's contexts lie {@code stride} apart. */
    double[] expect(double[] row, int stride, int length) {
        double[] means = stays ? row : new double[length];
        for (int block = 0; !stays && block < length; block += stride * targets.length) {
            for (int own = 0; own < targets.length; own++) {
                int[] nexts = targets[own];
                double[] shares = probabilities[own];
                for (int base = block; base < block + stride; base++) {
                    if (own > 0 && shares == probabilities[own - 1]) {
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

    /** The distribution after one move. Masses are {@code [node * jointContexts + jointContext]}. */
    double[] push(double[] masses, int stride) {
        if (stays) {
            return masses;
        }
        double[] moved = new double[masses.length];
        for (int at = 0; at < masses.length; at++) {
            int own = masses[at] == 0 ? -1 : at / stride % targets.length;
            for (int move = 0; own >= 0 && move < targets[own].length; move++) {
                moved[at + (targets[own][move] - own) * stride] += probabilities[own][move] * masses[at];
            }
        }
        return moved;
    }
}

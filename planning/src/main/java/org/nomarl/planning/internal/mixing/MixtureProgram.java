package org.nomarl.planning.internal.mixing;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;
import org.nomarl.models.Score;

/**
 * The linear programme for a mixture's weights: the highest objective within the bounds on the costs or, if that is
 * infeasible, the least relative excess over them.
 *
 * <p>It has its own revised simplex method because column generation needs duals and a warm start, and rows must be
 * scaled to bounds as small as 1e-9. The basis is small, one row per limit and one more, so each pivot refactors it.
 */
public final class MixtureProgram {
    /**
     * A solution, with one weight for each policy in the order in which they were added.
     *
     * @param multipliers {@code [limit]}, the dual variables: objective per unit of cost or, if infeasible, excess
     * @param excess the largest share by which a cost exceeds its bound; 0 when feasible
     */
    public record Weighting(double[] weights, double[] multipliers, double excess) {
        public boolean feasible() {
            return excess == 0;
        }
    }

    private static final double TOLERANCE = 1e-12;
    private static final double PIVOT_TOLERANCE = 1e-11;
    private static final int PIVOTS_BEFORE_BLANDS_RULE = 500;
    private static final int MOST_PIVOTS = 5_000;

    private final int limits;
    private final double[] rowScales;
    private final double[] rightSide;
    /** The columns, each {@code [limits + 1]}: first the slack variables, then the excess, then the policies. */
    private final List<double[]> columns = new ArrayList<>();

    private final DoubleArrayList objectives = new DoubleArrayList();
    private final int[] basis;
    private double[] values = {};

    public MixtureProgram(double[] bounds) {
        this(bounds, 1);
    }

    /** A programme that minimises the largest ratio of a cost to its bound, and reports that ratio as its excess. */
    public static MixtureProgram leastUse(double[] bounds) {
        return new MixtureProgram(bounds, 0);
    }

    /** Costs may reach {@code allowedShare} of their bounds without any excess. */
    private MixtureProgram(double[] bounds, double allowedShare) {
        limits = bounds.length;
        rowScales = new double[limits];
        rightSide = new double[limits + 1];
        basis = new int[limits + 1];
        double[] excess = new double[limits + 1];
        for (int row = 0; row < limits; row++) {
            rowScales[row] = bounds[row] > 0 ? bounds[row] : TOLERANCE;
            rightSide[row] = allowedShare * bounds[row] / rowScales[row];
            double[] slack = new double[limits + 1];
            slack[row] = 1;
            excess[row] = -1;
            columns.add(slack);
            basis[row] = row;
        }
        columns.add(excess);
        rightSide[limits] = 1;
        basis[limits] = limits + 1;
    }

    /** Solves for these policies. If every objective is 0, the tie goes to the mixture that uses its limits least. */
    public static Weighting solve(List<Score> scores, double[] bounds) {
        Weighting best = new MixtureProgram(bounds).over(scores);
        return best.feasible() && scores.stream().allMatch(score -> score.objective() == 0)
                ? new Weighting(leastUse(bounds).over(scores).weights(), best.multipliers(), 0)
                : best;
    }

    public Weighting over(List<Score> scores) {
        scores.forEach(this::add);
        return solve();
    }

    public void add(Score score) {
        double[] column = new double[limits + 1];
        int worst = -1;
        double worstExcess = 0;
        for (int row = 0; row < limits; row++) {
            column[row] = score.costs()[row] / rowScales[row];
            if (column[row] - rightSide[row] > worstExcess) {
                worstExcess = column[row] - rightSide[row];
                worst = row;
            }
        }
        column[limits] = 1;
        if (objectives.isEmpty() && worst >= 0) {
            basis[worst] = limits;
        }
        columns.add(column);
        objectives.add(score.objective());
    }

    public Weighting solve() {
        double[] duals = optimise(true);
        int excessRow = rowOf(limits);
        double excess = excessRow >= 0 && values[excessRow] > 100 * TOLERANCE ? values[excessRow] : 0;
        if (excess == 0) {
            duals = optimise(false);
        }
        double[] weights = new double[objectives.size()];
        double sum = 0;
        for (int row = 0; row <= limits; row++) {
            if (basis[row] > limits && values[row] * largest(columns.get(basis[row])) > TOLERANCE) {
                weights[basis[row] - limits - 1] = values[row];
                sum += values[row];
            }
        }
        for (int policy = 0; policy < weights.length; policy++) {
            weights[policy] /= sum;
        }
        double[] multipliers = new double[limits];
        for (int row = 0; row < limits; row++) {
            multipliers[row] = rowOf(row) >= 0 ? 0 : Math.max(0, duals[row] / rowScales[row]);
        }
        return new Weighting(weights, multipliers, excess);
    }

    private double[] optimise(boolean reducingExcess) {
        DecompositionSolver factored = factorBasis();
        for (int pivots = 0; ; pivots++) {
            double[][] inverse = factored.getInverse().getData();
            values = times(inverse, rightSide);
            double[] duals = new double[limits + 1];
            for (int row = 0; row <= limits; row++) {
                for (int at = 0; at <= limits; at++) {
                    duals[at] += cost(basis[row], reducingExcess) * inverse[row][at];
                }
            }
            int entering = entering(duals, reducingExcess, pivots > PIVOTS_BEFORE_BLANDS_RULE);
            factored = entering < 0 || pivots == MOST_PIVOTS
                    ? null
                    : pivot(entering, times(inverse, columns.get(entering)), reducingExcess);
            if (factored == null) {
                return duals;
            }
        }
    }

    /** Brings the column into the basis, and returns the new basis's factors; null if no column can leave. */
    private @Nullable DecompositionSolver pivot(int entering, double[] direction, boolean reducingExcess) {
        for (int row = leaving(direction, reducingExcess); row >= 0; row = leaving(direction, reducingExcess)) {
            int left = basis[row];
            basis[row] = entering;
            DecompositionSolver factored = factorBasis();
            if (factored.isNonSingular()) {
                return factored;
            }
            // The entry was only rounding, which tiny bounds magnify.
            basis[row] = left;
            direction[row] = 0;
        }
        return null;
    }

    private DecompositionSolver factorBasis() {
        RealMatrix matrix = new Array2DRowRealMatrix(limits + 1, limits + 1);
        for (int row = 0; row <= limits; row++) {
            matrix.setColumn(row, columns.get(basis[row]));
        }
        return new LUDecomposition(matrix, Double.MIN_NORMAL).getSolver();
    }

    private double cost(int column, boolean reducingExcess) {
        if (reducingExcess) {
            return column == limits ? -1 : 0;
        }
        return column > limits ? objectives.get(column - limits - 1) : 0;
    }

    private int entering(double[] duals, boolean reducingExcess, boolean takeFirst) {
        int best = -1;
        double bestGain = 0;
        for (int candidate = 0; candidate < columns.size() && !(takeFirst && best >= 0); candidate++) {
            double[] column = columns.get(candidate);
            double gain = cost(candidate, reducingExcess);
            double size = Math.abs(gain) + 1e-3;
            for (int row = 0; row <= limits; row++) {
                gain -= duals[row] * column[row];
                size += Math.abs(duals[row] * column[row]);
            }
            if (gain > TOLERANCE * size && gain > bestGain && candidate != limits && rowOf(candidate) < 0) {
                best = candidate;
                bestGain = gain;
            }
        }
        return best;
    }

    private int leaving(double[] direction, boolean reducingExcess) {
        double[] sizes = new double[limits + 1];
        for (int row = 0; row <= limits; row++) {
            sizes[row] = direction[row] * largest(columns.get(basis[row]));
        }
        double least = PIVOT_TOLERANCE * Math.min(1, largest(sizes));
        int leaving = -1;
        double shortest = Double.POSITIVE_INFINITY;
        for (int row = 0; row <= limits; row++) {
            if (!reducingExcess && basis[row] == limits && Math.abs(sizes[row]) > least) {
                return row;
            }
            double step = Math.max(0, values[row]) / direction[row];
            if (sizes[row] > least && (step < shortest || (step == shortest && basis[row] < basis[leaving]))) {
                shortest = step;
                leaving = row;
            }
        }
        return leaving;
    }

    private int rowOf(int column) {
        for (int row = 0; row <= limits; row++) {
            if (basis[row] == column) {
                return row;
            }
        }
        return -1;
    }

    private static double largest(double[] entries) {
        double largest = 0;
        for (double entry : entries) {
            largest = Math.max(largest, Math.abs(entry));
        }
        return largest;
    }

    private static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[vector.length];
        for (int row = 0; row < vector.length; row++) {
            for (int at = 0; at < vector.length; at++) {
                product[row] += matrix[row][at] * vector[at];
            }
        }
        return product;
    }
}

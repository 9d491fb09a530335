package org.nomarl.models;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.State;

/** Cuts each feature into intervals, and numbers the cells that they make together. Immutable. */
public final class FeatureGrid {
    private static final FeatureGrid NONE = new FeatureGrid(List.of());

    private final double[][] cuts;

    /** For each feature, its cuts in ascending order. A value on a cut belongs to the interval above it. */
    public FeatureGrid(List<double[]> cuts) {
        this.cuts = cuts.stream().map(double[]::clone).toArray(double[][]::new);
        for (double[] own : this.cuts) {
            for (int at = 0; at < own.length; at++) {
                if (!Double.isFinite(own[at]) || (at > 0 && own[at] <= own[at - 1])) {
                    throw new InvalidInputException("cuts", "must be finite and ascending");
                }
            }
        }
    }

    /** The grid without features, which has a single cell. */
    public static FeatureGrid none() {
        return NONE;
    }

    /** A cell for each combination of levels. Continuous features are refused. */
    public static FeatureGrid ofLevels(List<Feature> features) {
        return new FeatureGrid(
                features.stream().map(FeatureGrid::cutsBetweenLevels).toList());
    }

    /** The midpoints between a discrete feature's levels. */
    public static double[] cutsBetweenLevels(Feature feature) {
        if (!feature.isDiscrete()) {
            throw new InvalidInputException(
                    "the policy reads '" + feature.name() + "', which is continuous, so it has no table");
        }
        List<Double> levels = feature.levels();
        return IntStream.range(1, levels.size())
                .mapToDouble(at -> (levels.get(at - 1) + levels.get(at)) / 2)
                .toArray();
    }

    public int featureCount() {
        return cuts.length;
    }

    public double[][] cuts() {
        return Arrays.stream(cuts).map(double[]::clone).toArray(double[][]::new);
    }

    public double[] cuts(int feature) {
        return cuts[feature].clone();
    }

    public int intervalCount(int feature) {
        return cuts[feature].length + 1;
    }

    /** The number of cells; a double, as it can pass the range of a long. */
    public double size() {
        double size = 1;
        for (double[] own : cuts) {
            size *= own.length + 1;
        }
        return size;
    }

    public int interval(int feature, double value) {
        double[] own = cuts[feature];
        int passed = 0;
        // The binary search is branch-free, because the processor cannot predict branches on fading gains.
        for (int left = own.length; left > 0; left /= 2) {
            int step = (left + 1) / 2;
            passed += step & (int) (~Double.doubleToRawLongBits(value + 0.0 - own[passed + step - 1]) >> 63);
        }
        return passed;
    }

    /** The number of the state's cell. The last feature varies fastest. */
    public int cell(State state) {
        int cell = 0;
        for (int feature = 0; feature < cuts.length; feature++) {
            cell = cell * intervalCount(feature) + interval(feature, state.feature(feature));
        }
        return cell;
    }

    /** Each feature's interval in a cell. */
    public int[] intervals(int cell) {
        int[] intervals = new int[cuts.length];
        int rest = cell;
        for (int feature = cuts.length - 1; feature >= 0; feature--) {
            intervals[feature] = rest % intervalCount(feature);
            rest /= intervalCount(feature);
        }
        return intervals;
    }

    /** The feature values of a cell, for a grid that {@link #ofLevels} made from these features. */
    public double[] levels(List<Feature> features, int cell) {
        int[] intervals = intervals(cell);
        return IntStream.range(0, cuts.length)
                .mapToDouble(feature -> features.get(feature).levels().get(intervals[feature]))
                .toArray();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FeatureGrid grid && Arrays.deepEquals(cuts, grid.cuts);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(cuts);
    }
}

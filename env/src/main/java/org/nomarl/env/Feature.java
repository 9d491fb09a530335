package org.nomarl.env;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * A number that an environment shows beside the state, such as a channel report.
 *
 * @param levels every value that it can take, in ascending order; empty if it is continuous
 * @param user the only user (from 0) whose acknowledgements it predicts, or {@link #ANY_USER}
 * @param column how tables and logs write it
 * @param meaning the scale and delay of its values
 */
public record Feature(
        String name, double lowest, double highest, List<Double> levels, int user, Column column, Meaning meaning) {
    public static final int ANY_USER = -1;

    /** A column's name and, for a discrete feature, what it holds for each level. */
    public record Column(String name, List<Double> labels) {
        public Column {
            labels = List.copyOf(labels);
        }
    }

    /**
     * What a feature's values mean. A policy made for one scale cannot be played under another.
     *
     *
     * @param scale in words, such as the thresholds behind a report's levels; empty where none is stated
     * @param delay how many slots old it is; −1 where that is not stated
     */
    public record Meaning(String scale, int delay) {
        public static final Meaning UNSTATED = new Meaning("", -1);

        private static final String LEVELS = "levels cut at ";

        /** Whether the values are quantised SNRs. */
        public boolean isQuantised() {
            return scale.startsWith(LEVELS);
        }

        /** A report's meaning: its thresholds if it has any, else its Markov states' gains, else no scale. */
        public static Meaning ofReport(int delay, List<Double> thresholdsDb, List<Double> gainsDb) {
            return new Meaning(
                    !thresholdsDb.isEmpty()
                            ? LEVELS + listed(thresholdsDb) + " dB"
                            : gainsDb.isEmpty()
                                    ? ""
                                    : "Markov states at "
                                            + listed(gainsDb.stream()
                                                    .map(gain -> Math.rint(100 * (gain - gainsDb.get(0))) / 100)
                                                    .toList())
                                            + " dB from the first",
                    delay);
        }

        public static Meaning ofZones(List<Double> edgesMeters) {
            return new Meaning("zones cut at " + listed(edgesMeters) + " m", -1);
        }

        private static String listed(List<Double> values) {
            return values.stream().map(value -> Numbers.exact(value + 0.0)).collect(Collectors.joining(", "));
        }
    }

    public Feature(String name, double lowest, double highest, List<Double> levels, int user, Column column) {
        this(name, lowest, highest, levels, user, column, Meaning.UNSTATED);
    }

    public Feature {
        if (name.isBlank()) {
            throw new InvalidInputException("a feature needs a name");
        }
        if (!(lowest <= highest) || !Double.isFinite(highest - lowest)) {
            throw new InvalidInputException("the feature '" + name + "' needs finite bounds, the lower one first");
        }
        levels = levels.stream().distinct().sorted().toList();
        levels.forEach(level -> Checks.range(name, level, lowest, highest));
        Checks.range("user", user, ANY_USER, SizeLimits.USERS - 1);
        if (column.labels().size() != levels.size()) {
            throw new InvalidInputException("the feature '" + name + "' needs one label for each level");
        }
    }

    public static Feature continuous(String name, double lowest, double highest) {
        return new Feature(name, lowest, highest, List.of(), ANY_USER, new Column(name, List.of()));
    }

    public static Feature discrete(String name, double... levels) {
        Checks.count(name, levels.length, SizeLimits.FEATURE_LEVELS);
        DoubleSummaryStatistics range = Arrays.stream(levels).summaryStatistics();
        List<Double> ascending =
                Arrays.stream(levels).boxed().distinct().sorted().toList();
        return new Feature(name, range.getMin(), range.getMax(), ascending, ANY_USER, new Column(name, ascending));
    }

    /** A discrete feature with the values 0 to {@code count − 1}. */
    public static Feature numbered(String name, int count) {
        return discrete(name, IntStream.range(0, count).asDoubleStream().toArray());
    }

    /** The same feature, declared to predict this user's acknowledgements and no other's. */
    public Feature ofUser(int owner) {
        return new Feature(name, lowest, highest, levels, owner, column, meaning);
    }

    /** The same feature under another column, with one label for each level. */
    public Feature writtenAs(String columnName, List<Double> labels) {
        return new Feature(name, lowest, highest, levels, user, new Column(columnName, labels), meaning);
    }

    public Feature meaning(Meaning stated) {
        return new Feature(name, lowest, highest, levels, user, column, stated);
    }

    public boolean isDiscrete() {
        return !levels.isEmpty();
    }

    public boolean allows(double value) {
        return isDiscrete() ? Collections.binarySearch(levels, value + 0.0) >= 0 : value >= lowest && value <= highest;
    }
}

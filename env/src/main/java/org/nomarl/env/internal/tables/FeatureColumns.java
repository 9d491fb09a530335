package org.nomarl.env.internal.tables;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.nomarl.env.Feature;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;

/** The columns in which logs and policy tables hold features. */
public final class FeatureColumns {

    /** The prefix of a user's mean SNR in dB, which a placement fixes for an episode. */
    public static final String MEAN_SNR = "mean_snr_";

    /** Other programs round a distance, to single precision or to a few digits. */
    private static final double LABEL_ROUNDING = 1e-5;

    private final List<Feature> features;
    private final TableReader table;
    private final int[] columns;

    public FeatureColumns(List<Feature> features, TableReader table) {
        this.features = features;
        this.table = table;
        columns = names(features).stream().mapToInt(table::column).toArray();
    }

    /** A user's continuous feature, of which only the name is known. */
    public static Feature unbounded(String prefix, int user) {
        return Feature.continuous(prefix + (user + 1), -1e9, 1e9).ofUser(user);
    }

    /** Those of the features that the table has a column for. */
    public static List<Feature> presentIn(TableReader table, List<Feature> features) {
        return features.stream()
                .filter(feature -> table.has(feature.column().name()))
                .toList();
    }

    public static List<String> names(List<Feature> features) {
        return features.stream().map(feature -> feature.column().name()).toList();
    }

    public static double cell(Feature feature, double value) {
        return feature.isDiscrete()
                ? feature.column().labels().get(Collections.binarySearch(feature.levels(), value + 0.0))
                : value;
    }

    /** The features' values in the table's current row. */
    public double[] read() {
        double[] values = new double[columns.length];
        Arrays.setAll(values, at -> value(features.get(at), columns[at]));
        return values;
    }

    private double value(Feature feature, int column) {
        double written = table.number(column);
        if (!feature.isDiscrete()) {
            return Math.max(feature.lowest(), Math.min(feature.highest(), written));
        }
        List<Double> labels = feature.column().labels();
        int level = labels.indexOf(written);
        for (int at = 0; level < 0 && at < labels.size(); at++) {
            level = Math.abs(labels.get(at) - written) <= LABEL_ROUNDING * Math.abs(written) ? at : -1;
        }
        if (level < 0) {
            throw table.error(
                    column,
                    "one of "
                            + Names.shorten(
                                    labels.stream().sorted().map(Numbers::exact).collect(Collectors.joining(", "))));
        }
        return feature.levels().get(level);
    }
}

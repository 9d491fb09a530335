package org.nomarl.experiments.internal.chart;

import java.util.List;

/** What an axis shows. With categories, a value is a place in their list. */
public record Axis(String label, boolean log, List<String> categories) {
    public static Axis linear(String label) {
        return new Axis(label, false, List.of());
    }

    public static Axis log(String label) {
        return new Axis(label, true, List.of());
    }

    public static Axis of(String label, List<String> categories) {
        return new Axis(label, false, categories);
    }

    Object cell(double value) {
        return categories.isEmpty() ? (Object) value : categories.get((int) Math.round(value));
    }
}

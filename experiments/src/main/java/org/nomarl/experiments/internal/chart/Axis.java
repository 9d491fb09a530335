package org.nomarl.experiments.internal.chart;

import java.util.List;

/** What an axis shows. On an axis with categories, a value is an index into their list. */
public record Axis(String label, boolean log, boolean whole, List<String> categories) {
    public static Axis linear(String label) {
        return new Axis(label, false, false, List.of());
    }

    /** An axis whose ticks are whole numbers. */
    public static Axis counting(String label) {
        return new Axis(label, false, true, List.of());
    }

    public static Axis log(String label) {
        return new Axis(label, true, false, List.of());
    }

    public static Axis of(String label, List<String> categories) {
        return new Axis(label, false, false, categories);
    }

    Object cell(double value) {
        return categories.isEmpty() ? (Object) value : categories.get((int) Math.round(value));
    }
}

package org.nomarl.experiments.internal.chart;

import java.util.List;

public record Series(String name, Style style, Appearance appearance, List<Point> points) {
    public enum Style {
        LINE,
        /** A line through many points, with a band and a few markers. */
        CURVE,
        MARKERS,
        MARKED_LINE
    }

    /** The range from {@code low} to {@code high} is drawn as a band along a curve, and as a bar on a marker. */
    public record Point(double x, double y, double low, double high) {
        public Point(double x, double y) {
            this(x, y, y, y);
        }
    }
}

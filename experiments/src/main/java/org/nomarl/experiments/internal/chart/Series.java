package org.nomarl.experiments.internal.chart;

import java.util.List;

/**
 * Named points.
 *
 * @param look picks the colour and the marker
 */
public record Series(String name, Style style, int look, List<Point> points) {
    public enum Style {
        LINE,
        DASHED,
        MARKERS,
        HOLLOW_MARKERS,
        MARKED_LINE
    }

    boolean hasLine() {
        return style != Style.MARKERS && style != Style.HOLLOW_MARKERS;
    }

    boolean hasMarkers() {
        return style != Style.LINE && style != Style.DASHED;
    }

    /** The range from {@code low} to {@code high} is drawn as a band along a line, and as a bar on a marker. */
    public record Point(double x, double y, double low, double high) {
        public Point(double x, double y) {
            this(x, y, y, y);
        }
    }
}

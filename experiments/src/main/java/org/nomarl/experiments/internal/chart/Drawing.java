package org.nomarl.experiments.internal.chart;

import java.util.ArrayList;
import java.util.List;

/** Shapes and text on a sheet as wide as an IEEE column. Lengths are in points, from the top left. */
public final class Drawing {
    static final double WIDTH = 252;
    static final double FONT_SIZE = 8;
    static final double LINE_HEIGHT = 10;
    static final int INK = 0x000000;
    static final int NONE = -1;

    sealed interface Mark permits Shape, Text {}

    /** The points alternate x and y. Colours are RGB, or {@link #NONE}. */
    record Shape(
            double[] points, boolean closed, int stroke, double thickness, double[] dashes, int fill, double opacity)
            implements Mark {}

    /** Text whose baseline starts at (x, y). It runs upwards if {@code upright}. */
    record Text(double x, double y, String text, boolean upright, int colour) implements Mark {}

    private final List<Mark> marks = new ArrayList<>();
    private double height;

    List<Mark> marks() {
        return marks;
    }

    double height() {
        return height;
    }

    Drawing endAt(double bottom) {
        height = bottom;
        return this;
    }

    void line(int colour, double thickness, double[] dashes, double... points) {
        marks.add(new Shape(points, false, colour, thickness, dashes, NONE, 1));
    }

    void outline(int colour, double thickness, double... points) {
        marks.add(new Shape(points, true, colour, thickness, new double[0], NONE, 1));
    }

    void area(int colour, double opacity, double... points) {
        marks.add(new Shape(points, true, NONE, 0, new double[0], colour, opacity));
    }

    static double[] box(double x, double y, double width, double height) {
        return new double[] {x, y, x + width, y, x + width, y + height, x, y + height};
    }

    /** The anchor is 0 for the text's start, 0.5 for its middle and 1 for its end. */
    void text(double x, double y, double anchor, String text) {
        text(x, y, anchor, text, INK);
    }

    void text(double x, double y, double anchor, String text, int colour) {
        marks.add(new Text(x - anchor * Typeface.width(text), y, text, false, colour));
    }

    void upright(double x, double y, double anchor, String text) {
        marks.add(new Text(x, y + anchor * Typeface.width(text), text, true, INK));
    }
}

package org.nomarl.experiments.internal.chart;

/**
 * A colour, marker and dash pattern, so that series can be told apart in greyscale and where they coincide.
 *
 * @param variant tells series of one method apart: it changes the dashes, and an odd variant fills its markers
 */
public record Appearance(int index, int variant) {
    /** Based on Okabe and Ito's palette for readers with a colour-vision deficiency, without its yellow. */
    private static final int[] COLOURS = {0x000000, 0x0072b2, 0xd55e00, 0x009e73, 0xb05c92, 0xb87a00, 0x3a95c8, 0x666666
    };

    private static final double[][] DASHES = {
        {}, {5, 1.6}, {1.2, 1.4}, {5, 1.4, 1.2, 1.4}, {2.6, 2.6}, {8, 2}, {5, 1.3, 1.2, 1.3, 1.2, 1.3}
    };

    /** Polygons, as {@code [marker][corners, rotation in turns, relative radius of every second corner]}. */
    private static final double[][] MARKERS = {
        {16, 0, 1},
        {4, 0.125, 1},
        {3, 0, 1},
        {4, 0, 1},
        {3, 0.5, 1},
        {8, 0, 0},
        {8, 0.125, 0},
        {10, 0, 0.42},
        {3, 0.25, 1},
        {3, 0.75, 1},
        {5, 0, 1},
        {12, 0, 0},
        {8, 0, 0.35},
        {6, 0, 0},
        {8, 0.125, 0.35},
        {6, 0.5, 0},
        {6, 0, 1},
        {12, 0, 0.55}
    };

    public static Appearance of(int index) {
        return new Appearance(index, 0);
    }

    int colour() {
        return COLOURS[index % COLOURS.length];
    }

    double[] dashes() {
        return DASHES[(index + variant) % DASHES.length];
    }

    void mark(Drawing drawing, double x, double y) {
        double[] shape = MARKERS[index % MARKERS.length];
        int corners = (int) shape[0];
        double[] points = new double[2 * corners];
        for (int corner = 0; corner < corners; corner++) {
            double angle = 2 * Math.PI * (shape[1] + (double) corner / corners);
            double radius =
                    (corners == 16 ? 2.5 : 3.3) * (corner % 2 == 1 ? shape[2] : 1) * (variant % 2 == 1 ? 0.65 : 1);
            points[2 * corner] = x + radius * Math.sin(angle);
            points[2 * corner + 1] = y - radius * Math.cos(angle);
        }
        if (variant % 2 == 1) {
            drawing.area(colour(), 1, points);
        }
        drawing.outline(colour(), 0.8, points);
    }
}

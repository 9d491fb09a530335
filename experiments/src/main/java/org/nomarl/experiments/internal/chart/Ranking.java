package org.nomarl.experiments.internal.chart;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.experiments.internal.Table;

/** A dot plot with a named row for each method, from top to bottom, and a line at the value to beat. */
public record Ranking(Axis axis, String referenceName, double reference, List<Row> rows) {
    /** A row has a marker for each of its {@code values}, and its {@code summary} at the right edge. */
    public record Row(String name, Appearance appearance, double[] values, String summary) {}

    private static final double TOP = 12;
    private static final double ROW_HEIGHT = 10.5;
    private static final double LONGEST_NAME = 124;
    private static final int GRID = 0xdddddd;

    public Figure figure(String id, String title, String caption) {
        Table numbers = new Table("method", axis.label(), "summary");
        rows.forEach(
                row -> Arrays.stream(row.values()).forEach(value -> numbers.add(row.name(), value, row.summary())));
        return new Figure(id, title, caption, draw(), numbers);
    }

    private Drawing draw() {
        Drawing drawing = new Drawing();
        double left = 5
                + Math.min(
                        LONGEST_NAME,
                        rows.stream()
                                .map(Row::name)
                                .mapToDouble(Typeface::width)
                                .max()
                                .orElse(0));
        double right = Drawing.WIDTH
                - 5
                - rows.stream()
                        .map(Row::summary)
                        .mapToDouble(Typeface::width)
                        .max()
                        .orElse(0);
        double width = right - left;
        double bottom = TOP + ROW_HEIGHT * rows.size();
        Scale scale = new Scale(
                axis,
                DoubleStream.concat(
                        DoubleStream.of(reference), rows.stream().flatMapToDouble(row -> Arrays.stream(row.values()))));
        for (Scale.Tick tick : scale.ticks(ticks -> IntStream.range(1, ticks.size())
                .allMatch(at -> (ticks.get(at).share() - ticks.get(at - 1).share()) * width
                        > ticks.get(at).width() + 4))) {
            double x = left + tick.share() * width;
            drawing.line(GRID, 0.4, new double[0], x, TOP, x, bottom);
            tick.draw(drawing, x, bottom + 10, 0.5);
        }
        if (!Double.isNaN(reference)) {
            double x = left + scale.share(reference) * width;
            drawing.line(Drawing.INK, 0.7, new double[] {3, 2}, x, TOP, x, bottom);
            drawing.text(
                    Math.min(x, Drawing.WIDTH - 2 - Typeface.width(referenceName) / 2), TOP - 3, 0.5, referenceName);
        }
        for (int at = 0; at < rows.size(); at++) {
            Row row = rows.get(at);
            double y = TOP + (at + 0.5) * ROW_HEIGHT;
            drawing.line(GRID, 0.4, new double[0], left, y, right, y);
            drawing.text(left - 3, y + 2.8, 1, Typeface.fitted(row.name(), LONGEST_NAME));
            drawing.text(Drawing.WIDTH - 2, y + 2.8, 1, row.summary());
            Arrays.stream(row.values())
                    .forEach(value -> row.appearance().mark(drawing, left + scale.share(value) * width, y));
        }
        drawing.outline(Drawing.INK, 0.6, Drawing.box(left, TOP, width, bottom - TOP));
        double centre = Math.min((left + right) / 2, Drawing.WIDTH - 2 - Typeface.width(axis.label()) / 2);
        drawing.text(centre, bottom + 21, 0.5, axis.label());
        return drawing.endAt(bottom + 25);
    }
}

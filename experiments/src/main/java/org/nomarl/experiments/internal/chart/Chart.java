package org.nomarl.experiments.internal.chart;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.nomarl.experiments.internal.Table;

/** Lines, bands and markers over two axes, with the legend under them. */
public final class Chart {
    private record Guide(String label, boolean vertical, double value) {}

    private static final int MARKERS_ON_A_CURVE = 5;
    private static final double SAMPLE_WIDTH = 19;
    private static final double[] ACROSS_DASHES = {3, 2};
    private static final double[] UP_DASHES = {0.8, 1.4};

    private final Axis horizontal;
    private final Axis vertical;
    private final List<Series> series = new ArrayList<>();
    private final List<Guide> guides = new ArrayList<>();
    private final DoubleArrayList spanned = new DoubleArrayList();
    private String whenEmpty = "nothing to show";
    private String note = "";

    public Chart(Axis horizontal, Axis vertical) {
        this.horizontal = horizontal;
        this.vertical = vertical;
    }

    /** Adds a series without its NaN points, unless none remain. A series with no name has no legend entry. */
    public Chart add(String name, Series.Style style, Appearance appearance, List<Series.Point> points) {
        List<Series.Point> known = points.stream()
                .filter(point -> !Double.isNaN(point.y()) && !Double.isNaN(point.x()))
                .toList();
        if (!known.isEmpty()) {
            series.add(new Series(name, style, appearance, known));
        }
        return this;
    }

    public Chart markX(String label, double value) {
        return mark(new Guide(label, true, value));
    }

    public Chart markY(String label, double value) {
        return mark(new Guide(label, false, value));
    }

    private Chart mark(Guide guide) {
        if (!Double.isNaN(guide.value())) {
            guides.add(guide);
        }
        return this;
    }

    /** Makes the vertical axis reach these values. */
    public Chart spanning(double... values) {
        spanned.add(values);
        return this;
    }

    /** What the chart says if it has no series. */
    public Chart orSaying(String text) {
        whenEmpty = text;
        return this;
    }

    /** Adds a sentence under the legend, for what a reader of the figure alone must know. */
    public Chart noting(String text) {
        note = text;
        return this;
    }

    public Figure figure(String id, String title, String caption) {
        Table numbers = new Table("series", horizontal.label(), vertical.label(), "low", "high");
        series.forEach(one -> one.points()
                .forEach(point ->
                        numbers.add(one.name(), horizontal.cell(point.x()), point.y(), point.low(), point.high())));
        guides.forEach(guide -> numbers.add(
                guide.label(),
                guide.vertical() ? guide.value() : Double.NaN,
                guide.vertical() ? Double.NaN : guide.value(),
                Double.NaN,
                Double.NaN));
        return new Figure(id, title, caption, draw(), numbers);
    }

    private DoubleStream values(boolean ofHorizontal) {
        return Stream.of(
                        guides.stream()
                                .filter(guide -> guide.vertical() == ofHorizontal)
                                .mapToDouble(Guide::value),
                        series.stream()
                                .flatMap(one -> one.points().stream())
                                .flatMapToDouble(point -> ofHorizontal
                                        ? DoubleStream.of(point.x())
                                        : DoubleStream.of(point.y(), point.low(), point.high())),
                        ofHorizontal ? DoubleStream.empty() : Arrays.stream(spanned.toArray()))
                .flatMapToDouble(values -> values);
    }

    private Drawing draw() {
        Drawing drawing = new Drawing();
        Frame frame = new Frame(
                drawing, horizontal, new Scale(horizontal, values(true)), vertical, new Scale(vertical, values(false)));
        series.stream()
                .filter(one -> one.style() == Series.Style.CURVE)
                .forEach(one -> drawing.area(
                        one.appearance().colour(),
                        0.16,
                        DoubleStream.concat(
                                        Arrays.stream(frame.path(one.points(), Series.Point::low)),
                                        Arrays.stream(frame.path(reversed(one.points()), Series.Point::high)))
                                .toArray()));
        guides.forEach(guide -> drawGuide(
                drawing, guide, guide.vertical() ? frame.upLine(guide.value()) : frame.acrossLine(guide.value())));
        series.forEach(one -> drawSeries(drawing, frame, one));
        if (series.isEmpty()) {
            frame.say(whenEmpty);
        }
        double bottom = drawLegend(drawing, frame.end());
        for (String line : note.isEmpty() ? List.<String>of() : Typeface.lines(note, Drawing.WIDTH - 4)) {
            drawing.text(Drawing.WIDTH / 2, bottom + 7, 0.5, line);
            bottom += Drawing.LINE_HEIGHT;
        }
        return drawing.endAt(bottom);
    }

    private static List<Series.Point> reversed(List<Series.Point> points) {
        List<Series.Point> backwards = new ArrayList<>(points);
        Collections.reverse(backwards);
        return backwards;
    }

    private static void drawGuide(Drawing drawing, Guide guide, double... points) {
        drawing.line(Drawing.INK, 0.7, guide.vertical() ? UP_DASHES : ACROSS_DASHES, points);
    }

    private static void drawLine(Drawing drawing, Series one, double... points) {
        if (one.style() != Series.Style.MARKERS) {
            drawing.line(one.appearance().colour(), 1, one.appearance().dashes(), points);
        }
    }

    private void drawSeries(Drawing drawing, Frame frame, Series one) {
        drawLine(drawing, one, frame.path(one.points(), Series.Point::y));
        int count = one.points().size();
        // Markers are staggered between curves, so that they do not hide each other.
        int stride = one.style() == Series.Style.CURVE ? Math.max(1, count / MARKERS_ON_A_CURVE) : 1;
        for (int at = stride * series.indexOf(one) / series.size();
                at < count && one.style() != Series.Style.LINE;
                at += stride) {
            Series.Point point = one.points().get(at);
            if (one.style() != Series.Style.CURVE && point.high() > point.low()) {
                drawing.line(
                        one.appearance().colour(),
                        0.6,
                        new double[0],
                        frame.x(point.x()),
                        frame.y(point.low()),
                        frame.x(point.x()),
                        frame.y(point.high()));
            }
            one.appearance().mark(drawing, frame.x(point.x()), frame.y(point.y()));
        }
    }

    /** Returns the y coordinate of the legend's lower edge. */
    private double drawLegend(Drawing drawing, double top) {
        Map<String, BiConsumer<Double, Double>> entries = new LinkedHashMap<>();
        series.stream()
                .filter(one -> !one.name().isEmpty())
                .forEach(one -> entries.putIfAbsent(one.name(), (x, y) -> {
                    drawLine(drawing, one, x, y, x + SAMPLE_WIDTH, y);
                    if (one.style() != Series.Style.LINE) {
                        one.appearance().mark(drawing, x + SAMPLE_WIDTH / 2, y);
                    }
                }));
        guides.forEach(guide ->
                entries.putIfAbsent(guide.label(), (x, y) -> drawGuide(drawing, guide, x, y, x + SAMPLE_WIDTH, y)));
        double room = Drawing.WIDTH - SAMPLE_WIDTH - 12;
        double column = SAMPLE_WIDTH
                + 10
                + Math.min(
                        room,
                        entries.keySet().stream()
                                .mapToDouble(Typeface::width)
                                .max()
                                .orElse(0));
        int columns = Math.max(1, Math.min(entries.size(), (int) ((Drawing.WIDTH - 2) / column)));
        int at = 0;
        for (Map.Entry<String, BiConsumer<Double, Double>> entry : entries.entrySet()) {
            double x = (Drawing.WIDTH - columns * column) / 2 + 2 + at % columns * column;
            double y = top + 6 + Math.floorDiv(at++, columns) * Drawing.LINE_HEIGHT;
            entry.getValue().accept(x, y);
            drawing.text(x + SAMPLE_WIDTH + 3, y + 2.8, 0, Typeface.fitted(entry.getKey(), room));
        }
        return top + 3 + Math.ceil((double) at / columns) * Drawing.LINE_HEIGHT;
    }
}

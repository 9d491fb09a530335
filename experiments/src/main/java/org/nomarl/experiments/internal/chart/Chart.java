package org.nomarl.experiments.internal.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.internal.Names;
import org.nomarl.experiments.internal.Table;

/** Lines, bands and markers over two axes, with a legend on the right. */
public final class Chart {
    private record Guide(String label, boolean vertical, double value) {}

    private static final int PLOT_WIDTH = 520;
    private static final int PLOT_HEIGHT = 300;
    private static final int LEFT = 70;
    private static final int TOP = 24;
    private static final int RIGHT = LEFT + PLOT_WIDTH;
    private static final int BOTTOM = TOP + PLOT_HEIGHT;
    private static final int LINE_HEIGHT = 19;
    private static final double LETTER_WIDTH = 6.6;

    private final Axis horizontal;
    private final Axis vertical;
    private final List<Series> series = new ArrayList<>();
    private final List<Guide> guides = new ArrayList<>();

    public Chart(Axis horizontal, Axis vertical) {
        this.horizontal = horizontal;
        this.vertical = vertical;
    }

    /** Points without a value are left out, and so is a series without points. */
    public Chart add(String name, Series.Style style, int look, List<Series.Point> points) {
        List<Series.Point> known = points.stream()
                .filter(point -> !Double.isNaN(point.y()) && !Double.isNaN(point.x()))
                .toList();
        if (!known.isEmpty()) {
            series.add(new Series(name, style, look, known));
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
        return new Figure(id, title, caption, draw(title), numbers);
    }

    private DoubleStream values(boolean ofHorizontal) {
        return DoubleStream.concat(
                guides.stream()
                        .filter(guide -> guide.vertical() == ofHorizontal)
                        .mapToDouble(Guide::value),
                series.stream()
                        .flatMap(one -> one.points().stream())
                        .flatMapToDouble(point -> ofHorizontal
                                ? DoubleStream.of(point.x())
                                : DoubleStream.of(point.y(), point.low(), point.high())));
    }

    private String draw(String title) {
        Svg svg = new Svg();
        Scale across = new Scale(horizontal, values(true), LEFT, RIGHT);
        Scale up = new Scale(vertical, values(false), BOTTOM, TOP);
        int bottom = drawAxes(svg, across, up);
        for (Guide guide : guides) {
            double at = (guide.vertical() ? across : up).pixel(guide.value());
            if (guide.vertical()) {
                svg.line(at, TOP, at, BOTTOM, Svg.INK, "5 4");
                svg.text(at, TOP - 7, "middle", guide.label());
            } else {
                svg.line(LEFT, at, RIGHT, at, Svg.INK, "5 4");
            }
        }
        series.forEach(one -> drawSeries(svg, one, across, up));
        List<String> legend = drawLegend(svg);
        int legendWidth = 60
                + (int) (LETTER_WIDTH
                        * legend.stream().mapToInt(String::length).max().orElse(0));
        return svg.finish(RIGHT + legendWidth, Math.max(bottom, TOP + LINE_HEIGHT * (legend.size() + 1)), title);
    }

    /** Returns how far down the labels reach. */
    private int drawAxes(Svg svg, Scale across, Scale up) {
        List<Scale.Tick> ticks = across.ticks();
        int longest = ticks.stream()
                .mapToInt(tick -> Names.shorten(tick.label()).length())
                .max()
                .orElse(0);
        boolean turned = longest * LETTER_WIDTH * ticks.size() > PLOT_WIDTH;
        int labelHeight = turned ? (int) (longest * LETTER_WIDTH) + 10 : LINE_HEIGHT;
        for (Scale.Tick tick : ticks) {
            String label = Names.shorten(tick.label());
            svg.line(tick.pixel(), TOP, tick.pixel(), BOTTOM, Svg.GRID, "none");
            if (turned) {
                svg.upright(tick.pixel() + 4, BOTTOM + 6 + label.length() * LETTER_WIDTH / 2, label);
            } else {
                svg.text(tick.pixel(), BOTTOM + 17, "middle", label);
            }
        }
        for (Scale.Tick tick : up.ticks()) {
            svg.line(LEFT, tick.pixel(), RIGHT, tick.pixel(), Svg.GRID, "none");
            svg.text(LEFT - 6, tick.pixel() + 4, "end", tick.label());
        }
        svg.add(
                "rect",
                "x",
                LEFT,
                "y",
                TOP,
                "width",
                PLOT_WIDTH,
                "height",
                PLOT_HEIGHT,
                "fill",
                "none",
                "stroke",
                Svg.INK);
        svg.text((LEFT + RIGHT) / 2.0, BOTTOM + labelHeight + 20, "middle", horizontal.label());
        svg.upright(16, (TOP + BOTTOM) / 2.0, vertical.label());
        return BOTTOM + labelHeight + 32;
    }

    private static void drawSeries(Svg svg, Series one, Scale across, Scale up) {
        String colour = Svg.colour(one.look());
        BiFunction<ToDoubleFunction<Series.Point>, Boolean, String> path = (height, backwards) -> IntStream.range(
                        0, one.points().size())
                .mapToObj(at -> one.points().get(backwards ? one.points().size() - 1 - at : at))
                .map(point -> Svg.point(across.pixel(point.x()), up.pixel(height.applyAsDouble(point))))
                .collect(Collectors.joining(" "));
        if (one.hasLine()) {
            drawLine(svg, one, path.apply(Series.Point::y, false));
        }
        if (!one.hasMarkers()) {
            svg.add(
                    "polygon",
                    "points",
                    path.apply(Series.Point::low, false) + " " + path.apply(Series.Point::high, true),
                    "fill",
                    colour,
                    "fill-opacity",
                    0.18);
            return;
        }
        for (Series.Point point : one.points()) {
            svg.line(
                    across.pixel(point.x()),
                    up.pixel(point.low()),
                    across.pixel(point.x()),
                    up.pixel(point.high()),
                    colour,
                    "none");
            svg.marker(across.pixel(point.x()), up.pixel(point.y()), one);
        }
    }

    private static void drawLine(Svg svg, Series one, String points) {
        svg.add(
                "polyline",
                "points",
                points,
                "fill",
                "none",
                "stroke",
                Svg.colour(one.look()),
                "stroke-width",
                1.6,
                "stroke-linejoin",
                "round",
                "stroke-dasharray",
                one.style() == Series.Style.DASHED ? "2 3" : "none");
    }

    /** Returns the names drawn. */
    private List<String> drawLegend(Svg svg) {
        List<String> names = new ArrayList<>();
        for (Series one : series) {
            double y = TOP + 8.0 + LINE_HEIGHT * names.size();
            if (one.hasLine()) {
                drawLine(svg, one, Svg.point(RIGHT + 14, y) + " " + Svg.point(RIGHT + 38, y));
            }
            if (one.hasMarkers()) {
                svg.marker(RIGHT + 26, y, one);
            }
            names.add(Names.shorten(one.name()));
        }
        for (Guide guide : guides) {
            if (!guide.vertical()) {
                double y = TOP + 8.0 + LINE_HEIGHT * names.size();
                svg.line(RIGHT + 14, y, RIGHT + 38, y, Svg.INK, "5 4");
                names.add(guide.label());
            }
        }
        for (int line = 0; line < names.size(); line++) {
            svg.text(RIGHT + 45, TOP + 12.0 + LINE_HEIGHT * line, "start", names.get(line));
        }
        return names;
    }
}

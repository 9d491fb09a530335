package org.nomarl.experiments.internal.chart;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A chart's plot area, with its grid, ticks and axis titles. The margins are sized to fit the labels. */
final class Frame {
    private static final double TOP = 7;
    private static final double HEIGHT = 140;
    private static final double BOTTOM = TOP + HEIGHT;
    private static final double LONGEST_CATEGORY = 110;
    private static final int GRID = 0xdddddd;

    private final Drawing drawing;
    private final Scale across;
    private final Scale up;
    private final double left;
    private final double right;
    private final double end;

    Frame(Drawing drawing, Axis horizontal, Scale across, Axis vertical, Scale up) {
        this.drawing = drawing;
        this.across = across;
        this.up = up;
        List<String> title = Typeface.lines(vertical.label(), HEIGHT + TOP);
        List<Scale.Tick> heights = up.ticks(ticks -> true);
        left = Drawing.LINE_HEIGHT * title.size()
                + 6
                + heights.stream().mapToDouble(Scale.Tick::width).max().orElse(0);
        double room = Drawing.WIDTH - left - 14;
        Predicate<List<Scale.Tick>> apart = ticks -> IntStream.range(1, ticks.size())
                .allMatch(at -> (ticks.get(at).share() - ticks.get(at - 1).share()) * room
                        > (ticks.get(at).width() + ticks.get(at - 1).width()) / 2 + 4);
        List<Scale.Tick> ticks = across.ticks(apart);
        boolean turned = !apart.test(ticks) || ticks.stream().anyMatch(tick -> tick.width() > room / 2);
        right = Drawing.WIDTH
                - 2
                - (turned
                        ? 0
                        : ticks.stream()
                                .mapToDouble(tick -> Math.max(0, tick.width() / 2 - (1 - tick.share()) * room))
                                .max()
                                .orElse(0));
        for (int line = 0; line < title.size(); line++) {
            drawing.upright(7.5 + line * Drawing.LINE_HEIGHT, TOP + HEIGHT / 2, 0.5, title.get(line));
        }
        for (Scale.Tick tick : heights) {
            double y = BOTTOM - tick.share() * HEIGHT;
            drawing.line(GRID, 0.4, new double[0], left, y, right, y);
            tick.draw(drawing, left - 3, y + 2.8, 1);
        }
        double below = BOTTOM + drawTicks(ticks, turned);
        for (String line : Typeface.lines(horizontal.label(), right - left)) {
            below += Drawing.LINE_HEIGHT;
            drawing.text((left + right) / 2, below, 0.5, line);
        }
        drawing.outline(Drawing.INK, 0.6, Drawing.box(left, TOP, right - left, HEIGHT));
        end = below + 4;
    }

    /** Returns the labels' depth below the axis. If even rotated labels would touch, some are skipped. */
    private double drawTicks(List<Scale.Tick> ticks, boolean turned) {
        int stride = turned ? (int) Math.ceil(ticks.size() * Drawing.FONT_SIZE * 1.1 / (right - left)) : 1;
        double depth = 12;
        for (int at = 0; at < ticks.size(); at += stride) {
            Scale.Tick tick = ticks.get(at);
            double x = left + tick.share() * (right - left);
            drawing.line(GRID, 0.4, new double[0], x, TOP, x, BOTTOM);
            if (turned) {
                String label = Typeface.fitted(tick.label(), LONGEST_CATEGORY);
                drawing.upright(x + 2.8, BOTTOM + 3, 1, label);
                depth = Math.max(depth, 4 + Typeface.width(label));
            } else {
                tick.draw(drawing, x, BOTTOM + 11, 0.5);
            }
        }
        return depth;
    }

    double x(double value) {
        return left + across.share(value) * (right - left);
    }

    double y(double value) {
        return BOTTOM - up.share(value) * HEIGHT;
    }

    double[] path(List<Series.Point> points, ToDoubleFunction<Series.Point> height) {
        return points.stream()
                .flatMapToDouble(point -> DoubleStream.of(x(point.x()), y(height.applyAsDouble(point))))
                .toArray();
    }

    double[] upLine(double value) {
        return new double[] {x(value), TOP, x(value), BOTTOM};
    }

    double[] acrossLine(double value) {
        return new double[] {left, y(value), right, y(value)};
    }

    void say(String text) {
        drawing.text((left + right) / 2, TOP + HEIGHT / 3, 0.5, Typeface.fitted(text, right - left));
    }

    /** The y coordinate below the horizontal axis's title. */
    double end() {
        return end;
    }
}

package org.nomarl.experiments.internal.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.nomarl.env.internal.Numbers;

/** Maps an axis's values to pixels, and chooses its ticks. */
final class Scale {
    record Tick(double pixel, String label) {}

    private static final int MOST_DECADES = 12;
    private static final int WANTED_TICKS = 6;
    private static final double PADDING = 0.04;

    private final Axis axis;
    private final double from;
    private final double to;
    private final double low;
    private final double high;

    Scale(Axis axis, DoubleStream values, double from, double to) {
        this.axis = axis;
        this.from = from;
        this.to = to;
        DoubleSummaryStatistics range =
                values.map(this::transform).filter(Double::isFinite).summaryStatistics();
        double most = range.getCount() == 0 ? 0 : range.getMax();
        double least = range.getCount() == 0
                ? 0
                : Math.max(range.getMin(), axis.log() ? most - MOST_DECADES : Double.NEGATIVE_INFINITY);
        double padding = most - least > 1e-9 * Math.abs(most)
                ? PADDING * (most - least)
                : Math.max(0.5, PADDING * Math.abs(most));
        low = axis.categories().isEmpty() ? least - padding : -0.5;
        high = axis.categories().isEmpty() ? most + padding : axis.categories().size() - 0.5;
    }

    private double transform(double value) {
        return axis.log() ? Math.log10(value) : value;
    }

    /** A value off the scale, such as 0 on a logarithmic one, is drawn at its edge. */
    double pixel(double value) {
        return from + (to - from) * Math.max(0, Math.min(1, (transform(value) - low) / (high - low)));
    }

    List<Tick> ticks() {
        if (!axis.categories().isEmpty()) {
            return IntStream.range(0, axis.categories().size())
                    .mapToObj(at -> new Tick(pixel(at), axis.categories().get(at)))
                    .toList();
        }
        DoubleStream values = !axis.log()
                ? even(low, high)
                : high - low < 0.8 ? even(Math.pow(10, low), Math.pow(10, high)) : decades();
        return values.filter(value -> transform(value) >= low && transform(value) <= high)
                .mapToObj(value -> new Tick(pixel(value), label(value)))
                .toList();
    }

    private DoubleStream decades() {
        int stride = (int) Math.ceil((high - low) / (WANTED_TICKS + 2));
        return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
                .filter(power -> power % stride == 0)
                .asDoubleStream()
                .flatMap(power -> (high - low < 3 ? DoubleStream.of(1, 2, 5) : DoubleStream.of(1))
                        .map(digit -> digit * Math.pow(10, power)));
    }

    private static DoubleStream even(double least, double most) {
        double rough = (most - least) / WANTED_TICKS;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power * (rough <= 1.4 * power ? 1 : rough <= 3 * power ? 2 : rough <= 7 * power ? 5 : 10);
        return LongStream.rangeClosed((long) Math.ceil(least / step), (long) Math.floor(most / step))
                .mapToDouble(count -> count * step);
    }

    private static String label(double value) {
        double rounded = new BigDecimal(value).round(new MathContext(9)).doubleValue();
        return Math.abs(rounded) >= 1e4 && rounded == Math.rint(rounded)
                ? Numbers.count(rounded)
                : rounded == 0.0001 ? "0.0001" : Numbers.exact(rounded);
    }
}

package org.nomarl.experiments.internal.chart;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.nomarl.env.internal.Numbers;

/** Maps an axis's values to shares of its length, and chooses its ticks. */
final class Scale {
    /** A tick at {@code share} of the axis's length. {@code raised} is the exponent of a power of ten, or empty. */
    record Tick(double share, String label, String raised) {
        double width() {
            return Typeface.width(label + raised);
        }

        void draw(Drawing drawing, double x, double y, double anchor) {
            drawing.text(x - anchor * width(), y, 0, label);
            if (!raised.isEmpty()) {
                drawing.text(x + (1 - anchor) * width(), y - 3, 1, raised);
            }
        }
    }

    private static final int MOST_DECADES = 9;
    private static final int MOST_TICKS = 7;
    private static final double PADDING = 0.05;

    private final Axis axis;
    private final double low;
    private final double high;

    Scale(Axis axis, DoubleStream values) {
        this.axis = axis;
        DoubleSummaryStatistics range =
                values.map(this::transform).filter(Double::isFinite).summaryStatistics();
        double most = range.getCount() == 0 ? 0 : range.getMax();
        double least = range.getCount() == 0
                ? 0
                : Math.max(range.getMin(), axis.log() ? most - MOST_DECADES : Double.NEGATIVE_INFINITY);
        double padding = most - least > 1e-6 * Math.abs(most)
                ? PADDING * (most - least)
                : axis.log() || axis.whole() || most == 0 ? 0.6 : 0.1 * Math.abs(most);
        // Values that are all 0 get no negative ticks.
        low = axis.categories().isEmpty()
                ? least - (!axis.log() && least == 0 && most == 0 ? PADDING * padding : padding)
                : -0.5;
        high = axis.categories().isEmpty() ? most + padding : axis.categories().size() - 0.5;
    }

    private double transform(double value) {
        return axis.log() ? Math.log10(value) : value;
    }

    /** A value off the scale, such as 0 on a logarithmic one, is drawn at its edge. */
    double share(double value) {
        return Math.max(0, Math.min(1, (transform(value) - low) / (high - low)));
    }

    /** The most ticks that pass the test {@code fit}. A categorical axis always gets all of its ticks. */
    List<Tick> ticks(Predicate<List<Tick>> fit) {
        if (!axis.categories().isEmpty()) {
            return IntStream.range(0, axis.categories().size())
                    .mapToObj(at -> new Tick(share(at), axis.categories().get(at), ""))
                    .toList();
        }
        List<Tick> ticks = List.of();
        for (int wanted = MOST_TICKS; wanted > 1 && (wanted == MOST_TICKS || !fit.test(ticks)); wanted--) {
            double[] values = (!axis.log()
                            ? even(low, high, wanted)
                            : high - low < 0.8 ? even(Math.pow(10, low), Math.pow(10, high), wanted) : decades(wanted))
                    .filter(value -> transform(value) >= low && transform(value) <= high)
                    .toArray();
            boolean powers = axis.log()
                    && Arrays.stream(values)
                            .allMatch(value -> Math.abs(Math.IEEEremainder(Math.log10(value), 1)) < 1e-9)
                    && (low < -3 || high > 4);
            ticks = Arrays.stream(values)
                    .mapToObj(value -> powers
                            ? new Tick(share(value), "10", label(Math.rint(Math.log10(value))))
                            : new Tick(share(value), label(value), ""))
                    .toList();
        }
        return ticks;
    }

    private DoubleStream decades(int wanted) {
        int stride = (int) Math.ceil((high - low) / wanted);
        return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
                .filter(power -> power % stride == 0)
                .asDoubleStream()
                .flatMap(power -> (3 * (high - low) <= wanted ? DoubleStream.of(1, 2, 5) : DoubleStream.of(1))
                        .map(digit -> digit * Math.pow(10, power)));
    }

    private DoubleStream even(double least, double most, int wanted) {
        double rough = Math.max(axis.whole() ? 1 : 0, (most - least) / wanted);
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
        return LongStream.rangeClosed((long) Math.ceil(least / step), (long) Math.floor(most / step))
                .mapToDouble(count -> count * step);
    }

    private static String label(double value) {
        java.math.BigDecimal rounded = new java.math.BigDecimal(value)
                .round(new java.math.MathContext(9))
                .stripTrailingZeros();
        double size = Math.abs(value);
        return (size >= 1e4 && size < 1e9 && rounded.scale() <= 0
                        ? Numbers.count(value)
                        : size >= 1e-5 && size < 1e9 ? rounded.toPlainString() : Numbers.exact(rounded.doubleValue()))
                .replace('-', '−');
    }
}

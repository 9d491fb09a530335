package org.nomarl.env.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** Reads and writes numbers the same way in every locale. */
public final class Numbers {
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

    private static final int MOST_EXACT_DIGITS = 15;

    private Numbers() {}

    /** The number in the text, which may have a decimal comma or a typeset minus; NaN when there is none. */
    public static double parse(String text) {
        // Most cells of a log are small whole numbers, for which the pattern is slow.
        if (text.length() <= MOST_EXACT_DIGITS && StringUtils.isNumeric(text) && StringUtils.isAsciiPrintable(text)) {
            return (double) Long.parseLong(text);
        }
        String plain = Names.strip(text).replace('−', '-').replace(',', '.');
        double value = DECIMAL.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
        // Adding zero turns -0.0 into 0.0.
        return Double.isFinite(value) ? value + 0.0 : Double.NaN;
    }

    /** Text that reads back as the same double, without a fraction where there is none. */
    public static String exact(double value) {
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        return Double.toString(value).replace(".0E", "E").replace('E', 'e');
    }

    /** Four significant digits, for people. */
    public static String brief(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(4)).stripTrailingZeros();
        double size = Math.abs(value);
        return size >= 1e-4 && size < 1e9 ? rounded.toPlainString() : exact(rounded.doubleValue());
    }

    public static String brief(double[] values) {
        return values.length == 0
                ? "-"
                : Arrays.stream(values).mapToObj(Numbers::brief).collect(Collectors.joining(", "));
    }

    public static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    public static String percent(double share) {
        return fixed(100 * share, 1) + "%";
    }

    /** A count with thousands separators. */
    public static String count(double value) {
        return value < 1e15 ? String.format(Locale.ROOT, "%,d", Math.round(value)) : brief(value);
    }
}

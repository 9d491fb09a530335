package org.nomarl.env.channel.internal;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/** Gathers the numbers in a measured column's cells. */
final class MeasuredCells {
    private static final Pattern UNIT = Pattern.compile("(?i)\\s*dBm?$");
    private static final Pattern INFINITE = Pattern.compile("(?i)([-−+]?)(inf(inity)?|∞|1\\.#INF\\d*)");
    private static final String DECIMAL = "[\\d.]+(?:[eE][-+]?\\d+)?";
    private static final Pattern COMPLEX =
            Pattern.compile("\\(?(?:([-+]?" + DECIMAL + ")\\s*(?=[-+]))?[-+]{0,2}\\s*(" + DECIMAL + ")[ij]\\)?");

    /** The values read; a complex number is kept as its magnitude. */
    final DoubleArrayList values = new DoubleArrayList();

    final Map<String, Long> skipped = new LinkedHashMap<>();
    boolean complex;
    boolean saysDb;
    boolean saysLinear;

    /** A cell holds one value, or a whole vector with spaces between its values. */
    void add(String cell) {
        double single = cell.length() > 100 ? Double.NaN : value(cell);
        if (!Double.isNaN(single)) {
            values.add(single);
            return;
        }
        DoubleArrayList vector = new DoubleArrayList();
        long missing = 0;
        for (java.util.StringTokenizer words = new java.util.StringTokenizer(
                        cell.startsWith("[") ? cell.replace(',', ' ') : cell.replace(", ", " "), " \t\n\r;[]");
                words.hasMoreTokens() && vector.size() <= SizeLimits.TRACE_VALUES; ) {
            String word = words.nextToken();
            double value = value(word);
            if (!Double.isNaN(value)) {
                vector.add(value);
            } else if (word.equalsIgnoreCase("nan")) {
                missing++;
            } else {
                vector.clear();
                missing = 0;
                break;
            }
        }
        values.addAll(vector);
        if (vector.isEmpty() || missing > 0) {
            skipped.merge("missing", Math.max(1, missing), Long::sum);
        }
    }

    private double value(String text) {
        double number = Numbers.parse(text);
        if (!Double.isNaN(number) || text.length() > 100) {
            return number;
        }
        Matcher parts = COMPLEX.matcher(text);
        if (parts.matches()) {
            complex = true;
            return Math.hypot(
                    parts.group(1) == null ? 0 : Numbers.parse(parts.group(1)), Numbers.parse(parts.group(2)));
        }
        String bare = UNIT.matcher(text).replaceFirst("");
        saysDb |= bare.length() < text.length();
        Matcher infinite = INFINITE.matcher(bare);
        return !infinite.matches()
                ? Numbers.parse(bare)
                : infinite.group(1).matches("[-−]") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
}

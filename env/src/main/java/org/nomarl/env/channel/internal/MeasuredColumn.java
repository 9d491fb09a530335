package org.nomarl.env.channel.internal;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;
import org.nomarl.env.internal.tables.TableReader;

/**
 * The values of a measured file, in dB, with an account of what was left out.
 *
 * @param skipped how many cells were left out, by the reason
 */
public record MeasuredColumn(Path file, String column, double[] valuesDb, Map<String, Long> skipped) {
    public static final double LOWEST_DB = -200;

    /** Received power in dBm can lie far under any SNR. */
    private static final double HIGHEST_POWER_DBM = -40;

    private static final double LARGEST_SNR_DB = 100;
    private static final double LONE_PEAK_DB = 30;
    private static final double LONE_TROUGH_DB = 45;
    private static final double LINEAR_SKEW = 1.3;
    private static final Pattern UNIT = Pattern.compile("(?i)\\s*dBm?$");

    private static final Pattern INFINITE = Pattern.compile("(?i)([-−+]?)(inf(inity)?|∞|1\\.#INF\\d*)");

    /**
     * What to read.
     *
     * @param unit empty where the user did not say, and dB is assumed
     * @param where the values that other columns must have, one of each list
     */
    public record Request(String column, String unit, Map<String, List<String>> where) {}

    public static MeasuredColumn read(Path file, Request request, Consumer<String> warnings) {
        Map<String, Long> skipped = new LinkedHashMap<>();
        double[] raw = cells(file, request, skipped);
        String place = file + ": column '" + request.column() + "'";
        Consumer<String> doubts = doubt -> warnings.accept(place + doubt);
        boolean linear = request.unit().equals("linear");
        if (linear && Arrays.stream(raw).filter(value -> value < 0).count() > raw.length / 20) {
            throw new InvalidInputException(place
                    + " has values below 0, which no linear ratio has; if they are in dB, leave out unit: linear");
        }
        boolean seemsLinear = request.unit().isEmpty() && seemsLinear(raw);
        if (seemsLinear) {
            doubts.accept(
                    " is read as dB, but its values are never negative and have a long tail, as linear ratios do; write unit: linear, or unit: db if this is right");
        }
        double[] values = possible(linear ? Arrays.stream(raw).map(Decibels::of).toArray() : raw, skipped);
        values = seemsLinear || linear ? values : withoutPlaceholder(values, skipped, doubts);
        MeasuredColumn read = new MeasuredColumn(file, request.column(), values, skipped);
        if (Arrays.stream(values).noneMatch(Double::isFinite)) {
            throw new InvalidInputException(
                    place + " has no usable values" + (skipped.isEmpty() ? "" : ": " + read.reasons()));
        }
        if (values.length > 1 && StatUtils.min(values) == StatUtils.max(values)) {
            doubts.accept(": every value is the same (" + Numbers.brief(raw[0])
                    + "), so there is no fading; is it the right column?");
        }
        if (skipped.keySet().stream().anyMatch(reason -> !reason.equals("in other rows"))) {
            doubts.accept(": using " + values.length + " values, skipped " + read.reasons());
        }
        return read;
    }

    public String reasons() {
        return skipped.entrySet().stream()
                .map(reason -> reason.getValue() + " " + reason.getKey())
                .collect(Collectors.joining(" and "));
    }

    private static double[] cells(Path file, Request request, Map<String, Long> skipped) {
        DoubleArrayList values = new DoubleArrayList();
        try (InputFile input = InputFile.open(file)) {
            TableReader table = TableReader.ofMeasurements(
                    input,
                    Stream.concat(Stream.of(request.column()), request.where().keySet().stream())
                            .toList());
            int column = table.column(request.column());
            Map<Integer, List<String>> filters = new LinkedHashMap<>();
            request.where().forEach((name, wanted) -> filters.put(table.column(name), wanted));
            Set<String> others = new LinkedHashSet<>();
            while (table.next()) {
                Optional<String> other = filters.entrySet().stream()
                        .filter(filter -> filter.getValue().stream()
                                .noneMatch(wanted -> matches(table.cell(filter.getKey()), wanted)))
                        .map(filter -> table.cell(filter.getKey()))
                        .findFirst();
                if (other.isPresent()) {
                    skipped.merge("in other rows", 1L, Long::sum);
                    other.filter(unused -> others.size() < 8)
                            .map(Names::shorten)
                            .ifPresent(others::add);
                } else {
                    addCell(table.cell(column), values, skipped);
                }
                if (values.size() > SizeLimits.TRACE_VALUES) {
                    throw table.error("more than the limit of " + Numbers.count(SizeLimits.TRACE_VALUES) + " values");
                }
            }
            if (values.isEmpty() && skipped.keySet().equals(Set.of("in other rows"))) {
                throw new InvalidInputException(
                        file + ": no row matches 'where'; the rows have " + String.join(", ", others));
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
        return values.toArray();
    }

    private static boolean matches(String cell, String wanted) {
        return cell.equals(wanted) || Numbers.parse(cell) == Numbers.parse(wanted);
    }

    /** A cell holds one value, or a whole vector with spaces between its values. */
    private static void addCell(String cell, DoubleArrayList values, Map<String, Long> skipped) {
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

    private static double value(String text) {
        double number = Numbers.parse(text);
        if (!Double.isNaN(number) || text.length() > 100) {
            return number;
        }
        String bare = UNIT.matcher(text).replaceFirst("");
        Matcher infinite = INFINITE.matcher(bare);
        return !infinite.matches()
                ? Numbers.parse(bare)
                : infinite.group(1).matches("[-−]") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    /** The highest value is left out of the test, as it may be an error code. */
    private static boolean seemsLinear(double[] raw) {
        double[] sorted = Arrays.stream(raw).sorted().toArray();
        double[] rest = Arrays.stream(sorted)
                .filter(value -> value < sorted[sorted.length - 1])
                .toArray();
        return rest.length > 4
                && rest[0] >= 0
                && (StatUtils.mean(rest) > LINEAR_SKEW * rest[rest.length / 2]
                        || rest[rest.length * 9 / 10] > LARGEST_SNR_DB);
    }

    /** Minus infinity stands for no signal, and stays. */
    private static double[] possible(double[] values, Map<String, Long> skipped) {
        double[] finite = Arrays.stream(values)
                .filter(value -> Math.abs(value) < -LOWEST_DB)
                .sorted()
                .toArray();
        double lowest =
                finite.length > 0 && finite[finite.length / 2] < HIGHEST_POWER_DBM ? LOWEST_DB : -LARGEST_SNR_DB;
        return without(
                values,
                value -> !(value == Double.NEGATIVE_INFINITY || (value >= lowest && value <= LARGEST_SNR_DB)),
                "impossible (beyond " + Numbers.exact(lowest) + " to " + Numbers.exact(LARGEST_SNR_DB) + " dB)",
                skipped);
    }

    /** One value far above the rest would set the mean all by itself. One far below may be a true fade. */
    private static double[] withoutPlaceholder(double[] values, Map<String, Long> skipped, Consumer<String> doubts) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        double[] distinct = IntStream.range(0, sorted.length)
                .filter(at -> at == 0 || sorted[at] > sorted[at - 1])
                .mapToDouble(at -> sorted[at])
                .toArray();
        int last = distinct.length - 1;
        if (last >= 4 && distinct[1] - distinct[0] > LONE_TROUGH_DB) {
            doubts.accept(": the value " + Numbers.exact(distinct[0])
                    + " lies far under all others, and is used as a deep fade; if it is a placeholder, remove it");
        }
        return last >= 4 && distinct[last] - distinct[last - 1] > LONE_PEAK_DB
                ? without(
                        values,
                        value -> value == distinct[last],
                        "of the value " + Numbers.exact(distinct[last])
                                + ", which lies so far above all others that it must be a placeholder",
                        skipped)
                : values;
    }

    private static double[] without(
            double[] values, DoublePredicate unwanted, String reason, Map<String, Long> skipped) {
        double[] kept = Arrays.stream(values).filter(unwanted.negate()).toArray();
        if (kept.length < values.length) {
            skipped.put(reason, (long) values.length - kept.length);
        }
        return kept;
    }
}

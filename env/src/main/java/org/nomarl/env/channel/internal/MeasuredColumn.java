package org.nomarl.env.channel.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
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
import org.nomarl.env.internal.tables.Selection;
import org.nomarl.env.internal.tables.TableReader;

/**
 * The values of a measured file, in dB, with an account of what was left out.
 *
 *
 * @param skipped how many cells were left out, by the reason
 * @param sheet the sheet that was read; empty for anything but a workbook
 */
public record MeasuredColumn(Path file, String column, double[] valuesDb, Map<String, Long> skipped, String sheet) {
    public static final double LOWEST_DB = -200;

    /** A median below this marks received power in dBm, which can lie far under any SNR. */
    private static final double HIGHEST_POWER_DBM = -40;

    private static final double LARGEST_SNR_DB = 100;
    private static final double LONE_PEAK_DB = 30;
    private static final double LONE_TROUGH_DB = 45;
    private static final double LINEAR_SKEW = 1.3;
    private static final int HIGHEST_INDEX = 31;
    private static final Set<String> LINEAR_UNITS = Set.of("lin", "linear", "w", "mw");
    private static final Pattern NAMES_DB = Pattern.compile("(?i:(?<![a-z])dbm?(?![a-z]))|[a-zA-Z](dB|Db)m?(?![a-z])");

    private static final Pattern NAMES_INDEX =
            Pattern.compile("(?i)cqi|mcs|pmi|index|rank|(?<![a-z])(ri|idx|level|bars)(?![a-z])");

    /**
     * What to read.
     *
     * @param unit empty where the user did not say, and dB is assumed
     * @param where the values that other columns must have, one of each list
     */
    public record Request(String column, String unit, Map<String, List<String>> where, Selection selection) {}

    public static MeasuredColumn read(Path file, Request request, Consumer<String> warnings) {
        MeasuredCells cells = new MeasuredCells();
        try (InputFile input = InputFile.open(file)) {
            TableReader table = TableReader.ofMeasurements(
                    input,
                    Stream.concat(Stream.of(request.column()), request.where().keySet().stream())
                            .toList(),
                    request.selection());
            gather(table, request, cells, file);
            int column = table.column(request.column());
            cells.saysDb |= NAMES_DB.matcher(table.name(column) + " " + table.unit(column))
                    .find();
            cells.saysLinear = LINEAR_UNITS.contains(table.unit(column));
            return inDb(file, request, cells, table.name(column), table.sheet(), warnings);
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    private static MeasuredColumn inDb(
            Path file, Request request, MeasuredCells cells, String name, String sheet, Consumer<String> warnings) {
        Map<String, Long> skipped = cells.skipped;
        double[] raw = Arrays.stream(cells.values.toArray())
                .map(value -> cells.complex ? value * value : value)
                .toArray();
        String place = file + ": column '" + request.column() + "'";
        Consumer<String> doubts = doubt -> warnings.accept(place + doubt);
        if (cells.complex && request.unit().equals("db")) {
            throw new InvalidInputException(
                    place + " holds complex coefficients, whose squared magnitudes are the gains; leave out unit: db");
        }
        boolean linear = cells.complex
                || request.unit().equals("linear")
                || (request.unit().isEmpty() && cells.saysLinear);
        boolean saysDb = cells.saysDb;
        if (cells.saysLinear && !linear) {
            doubts.accept(" is read as dB, but the file says that it is linear");
        }
        if (linear && Arrays.stream(raw).filter(value -> value < 0).count() > raw.length / 20) {
            throw new InvalidInputException(
                    place + " has values below 0, which no linear ratio has; if they are in dB, write unit: db");
        }
        boolean unstated = request.unit().isEmpty() && !linear && !saysDb;
        boolean indices = unstated
                && NAMES_INDEX.matcher(name).find()
                && raw.length > 0
                && Arrays.stream(raw)
                        .allMatch(value -> value == Math.rint(value) && value >= 0 && value <= HIGHEST_INDEX);
        if (indices) {
            doubts.accept(" holds whole numbers from " + Numbers.exact(StatUtils.min(raw)) + " to "
                    + Numbers.exact(StatUtils.max(raw))
                    + ", which look like indices and not dB; use a column of SNR, or write unit: db if this is right");
        }
        if (linear && saysDb && !cells.complex) {
            doubts.accept(" is read as linear ratios, but the file says dB");
        }
        boolean seemsLinear = unstated && !indices && seemsLinear(raw);
        if (seemsLinear) {
            doubts.accept(
                    " is read as dB, but its values are never negative and have a long tail, as linear ratios do; write unit: linear, or unit: db if this is right");
        }
        double[] values = possible(linear ? Arrays.stream(raw).map(Decibels::of).toArray() : raw, skipped);
        values = seemsLinear || linear ? values : withoutPlaceholder(values, skipped, doubts);
        MeasuredColumn read = new MeasuredColumn(file, request.column(), values, skipped, sheet);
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

    private static void gather(TableReader table, Request request, MeasuredCells cells, Path file) {
        int column = table.column(request.column());
        List<RowFilter> filters = request.where().entrySet().stream()
                .map(filter -> new RowFilter(table, filter.getKey(), filter.getValue()))
                .toList();
        Set<String> others = new LinkedHashSet<>();
        while (table.next()) {
            Optional<RowFilter> failed =
                    filters.stream().filter(filter -> !filter.keeps()).findFirst();
            if (failed.isPresent()) {
                cells.skipped.merge("in other rows", 1L, Long::sum);
                failed.filter(unused -> others.size() < 8)
                        .ifPresent(filter -> others.add(Names.shorten(filter.found())));
            } else {
                cells.add(table.cell(column));
            }
            if (cells.values.size() > SizeLimits.TRACE_VALUES) {
                throw table.error("more than the limit of " + Numbers.count(SizeLimits.TRACE_VALUES) + " values");
            }
        }
        if (cells.values.isEmpty() && cells.skipped.keySet().equals(Set.of("in other rows"))) {
            throw new InvalidInputException(
                    file + ": no row matches 'where'; the rows have " + String.join(", ", others));
        }
    }

    /** Whether values look like linear ratios. The highest is ignored, as it may be an error code. */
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

    /** Removes impossible values. Minus infinity means no signal, and is kept. */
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

    /** Removes a lone peak, which would dominate the mean. A lone trough may be a true fade, and is kept. */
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

package org.nomarl.env.internal.tables;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * An array of real or complex numbers, of any shape.
 *
 * @param strides how far apart the neighbours along each dimension are stored
 * @param imaginary null for real numbers
 */
record NumericArray(String name, int[] shape, int[] strides, double[] real, double @Nullable [] imaginary) {
    /** A wide matrix with at most this many rows is read as one series per row. */
    static final int MOST_SERIES = 4;

    private static final int FEWEST_SAMPLES = 16;

    record Column(String name, int length, IntFunction<String> cells) {}

    static NumericArray of(
            String name, int[] shape, boolean firstFastest, double[] real, double @Nullable [] imaginary) {
        int[] strides = new int[shape.length];
        for (int step = 0, stride = 1; step < shape.length; step++) {
            int axis = firstFastest ? step : shape.length - 1 - step;
            strides[axis] = stride;
            stride *= shape[axis];
        }
        return new NumericArray(name, shape, strides, real, imaginary);
    }

    /** Whether a column's name refers to this array, with or without a column number after it. */
    boolean isNamedBy(String column) {
        return Names.fold(column).matches(Pattern.quote(Names.fold(name)) + "\\d*");
    }

    /** The array as columns, ignoring dimensions of size 1. An ambiguous shape needs a slice. */
    List<Column> columns(Selection selection) throws IOException {
        List<String> slice = selection.slice().isEmpty() ? Collections.nCopies(shape.length, ":") : selection.slice();
        if (slice.size() != shape.length) {
            throw new IOException(described() + ", but the slice has " + slice.size() + " parts");
        }
        int start = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            int place = slice.get(axis).equals(":") ? 0 : Integer.parseInt(slice.get(axis)) - 1;
            if (place >= shape[axis]) {
                throw new IOException(
                        described() + ", so part " + (axis + 1) + " of the slice is at most " + shape[axis]);
            }
            start += place * strides[axis];
        }
        int[] free = IntStream.range(0, shape.length)
                .filter(axis -> shape[axis] > 1 && slice.get(axis).equals(":"))
                .toArray();
        if (free.length > 2) {
            int longest = Arrays.stream(free)
                    .boxed()
                    .max(Comparator.comparingInt(axis -> shape[axis]))
                    .orElseThrow();
            throw new IOException(described() + "; say which part to read, as in " + sliceAlong(longest));
        }
        if (free.length < 2) {
            return List.of(column(name, start, free.length == 0 ? -1 : free[0]));
        }
        int along = isSeriesOfRows(free[0], free[1], selection) ? 1 : 0;
        int first = start;
        return IntStream.range(0, Math.min(shape[free[1 - along]], SizeLimits.FEATURES))
                .mapToObj(at -> column(name + "_" + (at + 1), first + at * strides[free[1 - along]], free[along]))
                .toList();
    }

    private boolean isSeriesOfRows(int down, int across, Selection selection) throws IOException {
        int rows = shape[down];
        if (shape[across] <= rows) {
            return false;
        }
        if (rows <= MOST_SERIES && shape[across] >= 2 * rows) {
            selection.warnings().accept(described() + ", so each of its rows is read as a column");
            return true;
        }
        String readings = sliceAlong(down) + " reads " + rows + " values down its first column, and "
                + sliceAlong(across) + " reads " + shape[across] + " along its first row";
        if (rows < FEWEST_SAMPLES) {
            throw new IOException(described() + ", which can be read in two ways: " + readings);
        }
        selection.warnings().accept(described() + " and is read by column; " + readings);
        return false;
    }

    private String sliceAlong(int along) {
        return IntStream.range(0, shape.length)
                .mapToObj(axis -> axis == along ? ":" : "1")
                .collect(Collectors.joining(",", "slice: \"", "\""));
    }

    private String described() {
        return (name.equals(NumericArrays.UNNAMED) ? "the array" : "'" + Names.shorten(name) + "'") + " is "
                + Arrays.stream(shape).mapToObj(String::valueOf).collect(Collectors.joining("×"));
    }

    private Column column(String label, int start, int axis) {
        return new Column(label, axis < 0 ? 1 : shape[axis], row -> cell(start + (axis < 0 ? 0 : row * strides[axis])));
    }

    private String cell(int at) {
        return Numbers.exact(real[at])
                + (imaginary == null
                        ? ""
                        : (imaginary[at] < 0 ? "-" : "+") + Numbers.exact(Math.abs(imaginary[at])) + "j");
    }
}

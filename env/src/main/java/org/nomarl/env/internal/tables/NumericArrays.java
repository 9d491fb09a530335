package org.nomarl.env.internal.tables;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.files.FileFormat;
import org.nomarl.env.internal.files.InputFile;

/** Reads NumPy and MATLAB arrays as named columns. */
final class NumericArrays {
    static final String UNNAMED = "column";
    static final int MOST_VALUES = 4 * SizeLimits.TRACE_VALUES;

    private NumericArrays() {}

    /** A header, then the rows of the columns as long as the first likely one, or else as the longest. */
    static Iterator<List<String>> rows(InputFile input, List<String> likely, Selection selection) throws IOException {
        List<NumericArray> arrays = (input.format() == FileFormat.NUMPY
                        ? List.of(numpy(input.bytes()))
                        : MatlabFile.read(input))
                .stream().filter(array -> array.real().length > 0).toList();
        NumericArray wanted = named(likely.get(0), arrays, NumericArray::name)
                .or(() -> named(likely.get(0).replaceFirst("[_ -]?\\d+$", ""), arrays, NumericArray::name))
                .or(() -> arrays.stream()
                        .filter(array -> array.isNamedBy(likely.get(0)))
                        .findFirst())
                .or(() -> arrays.stream().max(Comparator.comparingInt(array -> array.real().length)))
                .orElseThrow(() -> new IOException("it holds no array of numbers"));
        List<NumericArray.Column> all = new ArrayList<>();
        for (NumericArray array : arrays) {
            all.addAll(array.equals(wanted) ? array.columns(selection) : columnsBeside(array, selection));
        }
        int length = likely.stream()
                .flatMap(name -> named(name, all, NumericArray.Column::name).stream())
                .findFirst()
                .map(NumericArray.Column::length)
                .orElse(all.stream().mapToInt(NumericArray.Column::length).max().orElse(0));
        List<NumericArray.Column> columns =
                all.stream().filter(column -> column.length() == length).toList();
        return IntStream.range(-1, length)
                .mapToObj(row -> columns.stream()
                        .map(column -> row < 0 ? column.name() : column.cells().apply(row))
                        .toList())
                .iterator();
    }

    private static <T> Optional<T> named(String name, List<T> among, Function<T, String> naming) {
        return Arrays.stream(ColumnNames.find(name, among.stream().map(naming).toList(), true))
                .mapToObj(among::get)
                .findFirst();
    }

    /** Another variable's columns, under the same slice if that fits it; none if its shape is ambiguous. */
    private static List<NumericArray.Column> columnsBeside(NumericArray array, Selection selection) {
        boolean sliced = array.shape().length == selection.slice().size()
                && Arrays.stream(array.shape()).filter(size -> size > 1).count() > 1;
        try {
            return array.columns(
                    new Selection("", sliced ? selection.slice() : List.of(), Optional.empty(), warning -> {}));
        } catch (IOException unclear) {
            return List.of();
        }
    }

    private static NumericArray numpy(InputStream bytes) throws IOException {
        NpyArray array = new NpyArray(bytes);
        long[] shape = array.shape();
        if (Arrays.stream(shape)
                        .mapToDouble(size -> (double) Math.max(1, size))
                        .reduce(1, (product, size) -> product * size)
                > MOST_VALUES) {
            throw new IOException("it has more than the limit of " + Numbers.count(MOST_VALUES) + " values");
        }
        DoubleArrayList real = new DoubleArrayList();
        DoubleArrayList imaginary = new DoubleArrayList();
        while (real.size() < array.rows() * array.columns()) {
            real.add(array.next());
            if (array.isComplex()) {
                imaginary.add(array.next());
            }
        }
        return NumericArray.of(
                UNNAMED,
                Arrays.stream(shape).mapToInt(size -> (int) size).toArray(),
                array.isStoredByColumn(),
                real.toArray(),
                array.isComplex() ? imaginary.toArray() : null);
    }
}

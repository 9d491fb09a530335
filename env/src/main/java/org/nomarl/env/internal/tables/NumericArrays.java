package org.nomarl.env.internal.tables;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.files.FileFormat;
import org.nomarl.env.internal.files.InputFile;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** Reads NumPy and MATLAB arrays as named columns. */
final class NumericArrays {
    private static final int MOST_VALUES = 4 * SizeLimits.TRACE_VALUES;
    private static final int MOST_BYTES = Double.BYTES * MOST_VALUES;
    private static final int MATLAB_HEADER_BYTES = 128;
    private static final int COMPRESSED_ELEMENT = 15;

    private record Column(String name, int length, IntToDoubleFunction values) {}

    private NumericArrays() {}

    /** A header, and then the rows of the columns that are as long as the first likely one, or else as the longest. */
    static Iterator<List<String>> rows(InputFile input, List<String> likely) throws IOException {
        List<Column> all = input.format() == FileFormat.NUMPY ? numpy(input.bytes()) : matlab(input.bytes());
        Optional<Column> named = likely.stream()
                .flatMap(name ->
                        all.stream().filter(column -> Names.fold(column.name()).equals(Names.fold(name))))
                .findFirst();
        int length = named.map(Column::length)
                .orElse(all.stream().mapToInt(Column::length).max().orElse(0));
        List<Column> columns =
                all.stream().filter(column -> column.length() == length).toList();
        if (length == 0) {
            throw new IOException("it holds no vector or matrix of real numbers");
        }
        return IntStream.range(-1, length)
                .mapToObj(row -> columns.stream()
                        .map(column -> row < 0
                                ? column.name()
                                : Numbers.exact(column.values().applyAsDouble(row)))
                        .toList())
                .iterator();
    }

    private static List<Column> columns(String name, int rows, int width, DoubleBinaryOperator at) {
        if (rows == 1 || width == 1) {
            return List.of(new Column(
                    name, rows * width, index -> at.applyAsDouble(rows == 1 ? 0 : index, rows == 1 ? index : 0)));
        }
        return IntStream.range(0, Math.min(width, SizeLimits.FEATURES))
                .mapToObj(column -> new Column(name + "_" + (column + 1), rows, row -> at.applyAsDouble(row, column)))
                .toList();
    }

    private static List<Column> numpy(InputStream bytes) throws IOException {
        NpyArray array = new NpyArray(bytes);
        if ((double) Math.max(1, array.rows()) * Math.max(1, array.columns()) > MOST_VALUES) {
            throw new IOException("it has more than the limit of " + Numbers.count(MOST_VALUES) + " values");
        }
        int rows = (int) array.rows();
        int width = (int) array.columns();
        DoubleArrayList values = new DoubleArrayList();
        while (values.size() < rows * width) {
            values.add(array.next());
        }
        return columns(
                "column",
                rows,
                width,
                (row, column) ->
                        values.get((int) (array.isStoredByColumn() ? column * rows + row : row * width + column)));
    }

    private static List<Column> matlab(InputStream stream) throws IOException {
        byte[] bytes = stream.readNBytes(MOST_BYTES + 1);
        List<Column> columns = new ArrayList<>();
        try {
            checkUnpackedSize(bytes);
            MatFile file = Mat5.newReader(Sources.wrap(bytes))
                    .setBufferAllocator(new BoundedAllocator())
                    .setEntryFilter(header -> header.getNumElements() <= MOST_VALUES
                            && (header.getType() != MatlabType.Cell
                                    && header.getType() != MatlabType.Object
                                    && header.getType() != MatlabType.Opaque)
                            && (header.getType() != MatlabType.Structure || header.getNumElements() == 1))
                    .readMat();
            file.getEntries().forEach(entry -> add(entry.getName(), entry.getValue(), columns));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            // The library trusts the sizes that a file states.
            throw new IOException("it is a damaged MATLAB file", e);
        }
        return columns;
    }

    private static void add(String name, Array array, List<Column> columns) {
        if (array instanceof Struct struct && struct.getNumElements() == 1) {
            struct.getFieldNames().forEach(field -> add(name + "." + field, struct.get(field), columns));
        } else if (array instanceof Matrix matrix
                && !(array instanceof Sparse)
                && !matrix.isComplex()
                && matrix.getNumDimensions() == 2
                && matrix.getNumElements() > 0) {
            double[] values = IntStream.range(0, Math.min(MOST_VALUES, matrix.getNumElements()))
                    .mapToDouble(matrix::getDouble)
                    .toArray();
            columns.addAll(columns(
                    name,
                    matrix.getNumRows(),
                    values.length / matrix.getNumRows(),
                    (row, column) -> values[(int) (column * matrix.getNumRows() + row)]));
        }
    }

    private static void checkUnpackedSize(byte[] bytes) throws IOException {
        ByteBuffer file = ByteBuffer.wrap(bytes)
                .order(bytes[MATLAB_HEADER_BYTES - 1] == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        long unpacked = bytes.length;
        for (int at = MATLAB_HEADER_BYTES;
                at + Long.BYTES <= bytes.length && unpacked <= MOST_BYTES;
                at += Long.BYTES + file.getInt(at + Integer.BYTES)) {
            int size = file.getInt(at + Integer.BYTES);
            if (size < 0 || size > bytes.length - at - Long.BYTES) {
                throw new EOFException();
            }
            if (file.getInt(at) == COMPRESSED_ELEMENT) {
                try (InputStream content =
                        new InflaterInputStream(new ByteArrayInputStream(bytes, at + Long.BYTES, size))) {
                    unpacked += content.skip(MOST_BYTES);
                }
            }
        }
        if (unpacked > MOST_BYTES) {
            throw new IOException("it unpacks to more than the limit of " + (MOST_BYTES >> 20)
                    + " MB; save the variable that you need by itself");
        }
    }

    private static final class BoundedAllocator implements BufferAllocator {
        @Override
        public ByteBuffer allocate(int size) {
            return ByteBuffer.allocate(Objects.checkIndex(size, MOST_BYTES));
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}

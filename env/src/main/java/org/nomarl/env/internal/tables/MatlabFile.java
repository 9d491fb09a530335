package org.nomarl.env.internal.tables;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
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

/** Reads the numeric variables of a MATLAB file, of version 4 to 7. */
final class MatlabFile {
    private static final int MOST_VALUES = NumericArrays.MOST_VALUES;
    private static final int MOST_BYTES = Double.BYTES * MOST_VALUES;
    private static final int MATLAB_HEADER_BYTES = 128;
    private static final int COMPRESSED_ELEMENT = 15;

    /** Bytes per number in version 4, by the type's tens digit: double, single, int32, int16, uint16, uint8. */
    private static final int[] SIZES = {8, 4, 4, 2, 2, 1};

    private MatlabFile() {}

    static List<NumericArray> read(InputFile input) throws IOException {
        byte[] bytes = input.bytes().readNBytes(MOST_BYTES + 1);
        List<NumericArray> arrays = new ArrayList<>();
        try {
            if (input.format() == FileFormat.MATLAB_4) {
                readVersion4(bytes, arrays);
            } else {
                readVersion5(bytes, arrays);
            }
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            // The library trusts the sizes that a file states.
            throw new IOException("it is a damaged MATLAB file", e);
        }
        return arrays;
    }

    private static void readVersion5(byte[] bytes, List<NumericArray> arrays) throws IOException {
        checkUnpackedSize(bytes);
        MatFile file = Mat5.newReader(Sources.wrap(bytes))
                .setBufferAllocator(new BoundedAllocator())
                .setEntryFilter(header -> header.getNumElements() <= MOST_VALUES
                        && (header.getType() != MatlabType.Cell
                                && header.getType() != MatlabType.Object
                                && header.getType() != MatlabType.Opaque)
                        && (header.getType() != MatlabType.Structure || header.getNumElements() == 1))
                .readMat();
        file.getEntries().forEach(entry -> add(entry.getName(), entry.getValue(), arrays));
    }

    private static void add(String name, Array array, List<NumericArray> arrays) {
        if (array instanceof Struct struct && struct.getNumElements() == 1) {
            struct.getFieldNames().forEach(field -> add(name + "." + field, struct.get(field), arrays));
        } else if (array instanceof Matrix matrix
                && !(array instanceof Sparse)
                && matrix.getNumElements() <= MOST_VALUES) {
            int count = matrix.getNumElements();
            arrays.add(NumericArray.of(
                    name,
                    matrix.getDimensions(),
                    true,
                    IntStream.range(0, count).mapToDouble(matrix::getDouble).toArray(),
                    matrix.isComplex()
                            ? IntStream.range(0, count)
                                    .mapToDouble(matrix::getImaginaryDouble)
                                    .toArray()
                            : null));
        }
    }

    /** Each variable is its type, rows, columns, complex flag and name length, then its name and numbers. */
    private static void readVersion4(byte[] bytes, List<NumericArray> arrays) throws IOException {
        checkSize(bytes.length);
        ByteBuffer file = ByteBuffer.wrap(bytes);
        file.order(file.getInt(0) / 1000 == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        while (file.hasRemaining()) {
            int type = file.getInt();
            int[] shape = {file.getInt(), file.getInt()};
            boolean complex = file.getInt() == 1;
            byte[] name = new byte[Objects.checkIndex(file.getInt(), file.remaining() + 1)];
            file.get(name);
            int count = Math.multiplyExact(shape[0], shape[1]);
            double[] real = numbers(file, type / 10 % 10, count);
            double[] imaginary = complex ? numbers(file, type / 10 % 10, count) : null;
            // The last digit marks text and sparse matrices.
            if (type % 10 == 0) {
                arrays.add(NumericArray.of(
                        new String(name, 0, name.length - 1, java.nio.charset.StandardCharsets.ISO_8859_1),
                        shape,
                        true,
                        real,
                        imaginary));
            }
        }
    }

    private static double[] numbers(ByteBuffer file, int kind, int count) {
        double[] numbers = new double[Objects.checkIndex(count, file.remaining() / SIZES[kind] + 1)];
        Arrays.setAll(numbers, at -> switch (kind) {
            case 0 -> file.getDouble();
            case 1 -> file.getFloat();
            case 2 -> file.getInt();
            case 3 -> file.getShort();
            case 4 -> Short.toUnsignedInt(file.getShort());
            default -> Byte.toUnsignedInt(file.get());
        });
        return numbers;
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
        checkSize(unpacked);
    }

    private static void checkSize(long unpacked) throws IOException {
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

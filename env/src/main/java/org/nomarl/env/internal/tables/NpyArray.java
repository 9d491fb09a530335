package org.nomarl.env.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Streams the numbers of a NumPy {@code .npy} array, in the order in which they are stored. */
public final class NpyArray {
    private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>|=])([biufc])(16|[1248])'");
    private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([\\d, L]{0,100})\\)");
    private static final int MOST_HEADER_BYTES = 1 << 16;

    private final DataInputStream in;
    private final char kind;
    private final boolean complex;
    private final ByteBuffer entry;
    private final long[] shape;
    private final boolean byColumn;

    public NpyArray(InputStream stream) throws IOException {
        in = new DataInputStream(new BufferedInputStream(stream, 1 << 16));
        byte[] start = new byte[8];
        in.readFully(start);
        byte[] size = new byte[Integer.BYTES];
        in.readFully(size, 0, start[6] == 1 ? 2 : 4);
        int length = ByteBuffer.wrap(size).order(ByteOrder.LITTLE_ENDIAN).getInt();
        if (!new String(start, 1, 5, UTF_8).equals("NUMPY") || length < 0 || length > MOST_HEADER_BYTES) {
            throw new IOException("it is not a NumPy array");
        }
        String header = new String(in.readNBytes(length), UTF_8);
        Matcher type = TYPE.matcher(header);
        Matcher sizes = SHAPE.matcher(header);
        if (!type.find() || !sizes.find() || !(type.group(2) + type.group(3)).matches("[biu][1248]|f[48]|c8|c16")) {
            throw new IOException("it is not an array of plain numbers; save it with astype(float) or astype(complex)");
        }
        complex = type.group(2).equals("c");
        kind = complex ? 'f' : type.group(2).charAt(0);
        entry = ByteBuffer.allocate(Integer.parseInt(type.group(3)) / (complex ? 2 : 1))
                .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        shape = Pattern.compile("\\d{1,15}")
                .matcher(sizes.group(1))
                .results()
                .mapToLong(digits -> Long.parseLong(digits.group()))
                .toArray();
        byColumn = header.matches("(?s).*'fortran_order':\\s*True.*");
    }

    public long[] shape() {
        return shape.clone();
    }

    /** Whether entries are complex. Each is then read as two numbers, the real part first. */
    public boolean isComplex() {
        return complex;
    }

    public long rows() {
        return shape.length == 0 ? 1 : shape[0];
    }

    public long columns() {
        return Arrays.stream(shape).skip(1).reduce(1, (product, size) -> product * size);
    }

    public boolean isStoredByColumn() {
        return byColumn && columns() > 1;
    }

    public double next() throws IOException {
        if (kind != 'f') {
            return (double) nextWhole();
        }
        in.readFully(entry.array());
        return entry.capacity() == Float.BYTES ? entry.getFloat(0) : entry.getDouble(0);
    }

    public long nextWhole() throws IOException {
        if (kind == 'f') {
            return (long) next();
        }
        in.readFully(entry.array());
        long signed = switch (entry.capacity()) {
            case 1 -> entry.get(0);
            case 2 -> entry.getShort(0);
            case 4 -> entry.getInt(0);
            default -> entry.getLong(0);
        };
        return kind == 'i' ? signed : signed & (-1L >>> (Long.SIZE - Byte.SIZE * entry.capacity()));
    }
}

package org.nomarl.env.internal.documents;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.nomarl.env.Problem;

/** Big-endian arrays with their lengths, as policies and checkpoints store them. */
public final class Binary {
    public interface Writing {
        void to(DataOutput out) throws IOException;
    }

    public interface Reading<T> {
        T from(DataInput in) throws IOException;
    }

    private static final int MOST_BYTES = 1 << 30;

    private Binary() {}

    /** Serialises the content as deflated Base64 text. */
    public static String pack(Writing content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
            content.to(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    public static <T> T unpack(Node packed, Reading<T> reading) {
        String text = packed.text();
        try (DataInputStream in = new DataInputStream(new InflaterInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(text))))) {
            T value = reading.from(in);
            // Reading to the end also verifies the stream's checksum.
            require(in.read() < 0, "it is too long");
            return value;
        } catch (UnsupportedOperationException e) {
            throw packed.error(String.valueOf(e.getMessage()));
        } catch (IOException | IllegalArgumentException e) {
            throw packed.error(
                    "the data is damaged: " + (e instanceof EOFException ? "it is cut short" : e.getMessage()));
        }
    }

    public static void require(boolean holds, String fault) throws IOException {
        if (!holds) {
            throw new IOException(fault);
        }
    }

    public static void write(DataOutput out, int[] values) throws IOException {
        byte[] bytes = start(out, values.length, Integer.BYTES);
        ByteBuffer.wrap(bytes).asIntBuffer().put(values);
        out.write(bytes);
    }

    public static void write(DataOutput out, float[] values) throws IOException {
        byte[] bytes = start(out, values.length, Float.BYTES);
        ByteBuffer.wrap(bytes).asFloatBuffer().put(values);
        out.write(bytes);
    }

    public static void write(DataOutput out, double[] values) throws IOException {
        byte[] bytes = start(out, values.length, Double.BYTES);
        ByteBuffer.wrap(bytes).asDoubleBuffer().put(values);
        out.write(bytes);
    }

    public static void write(DataOutput out, double[][] rows) throws IOException {
        out.writeInt(rows.length);
        for (double[] row : rows) {
            write(out, row);
        }
    }

    public static double[][] readRows(DataInput in) throws IOException {
        List<double[]> rows = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            rows.add(readDoubles(in));
        }
        return rows.toArray(double[][]::new);
    }

    private static byte[] start(DataOutput out, int length, int entryBytes) throws IOException {
        out.writeInt(length);
        return new byte[length * entryBytes];
    }

    public static int[] readInts(DataInput in) throws IOException {
        ByteBuffer bytes = read(in, Integer.BYTES);
        int[] values = new int[bytes.capacity() / Integer.BYTES];
        bytes.asIntBuffer().get(values);
        return values;
    }

    public static float[] readFloats(DataInput in) throws IOException {
        ByteBuffer bytes = read(in, Float.BYTES);
        float[] values = new float[bytes.capacity() / Float.BYTES];
        bytes.asFloatBuffer().get(values);
        return values;
    }

    public static double[] readDoubles(DataInput in) throws IOException {
        ByteBuffer bytes = read(in, Double.BYTES);
        double[] values = new double[bytes.capacity() / Double.BYTES];
        bytes.asDoubleBuffer().get(values);
        return values;
    }

    private static ByteBuffer read(DataInput in, int entryBytes) throws IOException {
        long size = (long) in.readInt() * entryBytes;
        require(size >= 0 && size <= MOST_BYTES, "an array has an impossible length");
        // The buffer grows as data arrives, so that a false length costs no memory.
        byte[] bytes = new byte[0];
        while (bytes.length < size) {
            int filled = bytes.length;
            bytes = Arrays.copyOf(bytes, (int) Math.min(size, Math.max(1 << 20, 4L * filled)));
            in.readFully(bytes, filled, bytes.length - filled);
        }
        return ByteBuffer.wrap(bytes);
    }

    /** Reads action numbers, and allows negative markers down to {@code lowest}. */
    public static int[] readActions(DataInput in, int lowest, Problem problem) throws IOException {
        int[] actions = readInts(in);
        require(
                actions.length > 0
                        && Arrays.stream(actions)
                                .allMatch(action -> action >= lowest && action < problem.actionCount()),
                "it names an action that the scenario does not have");
        return actions;
    }

    /** Writes the content to memory, and returns an input that reads it back. */
    public static DataInput replay(Writing content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        content.to(new DataOutputStream(bytes));
        return new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
    }
}

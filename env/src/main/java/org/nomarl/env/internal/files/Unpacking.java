package org.nomarl.env.internal.files;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;

/** A stream that refuses to grow to many times the size of its packed form. */
final class Unpacking extends FilterInputStream {
    private static final long FREE_BYTES = 64 << 20;
    private static final long MOST_GROWTH = 300;

    private final LongSupplier packedBytes;
    private long unpacked;

    Unpacking(InputStream stream, LongSupplier packedBytes) {
        super(stream);
        this.packedBytes = packedBytes;
    }

    static void check(long unpacked, long packed) throws IOException {
        if (unpacked > FREE_BYTES + MOST_GROWTH * packed) {
            throw new IOException(
                    "it unpacks to more than " + MOST_GROWTH + " times its size; if that is right, unpack it yourself");
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        unpacked += Math.max(0, count);
        check(unpacked, packedBytes.getAsLong());
        return count;
    }
}

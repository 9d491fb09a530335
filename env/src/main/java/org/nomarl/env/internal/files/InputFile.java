package org.nomarl.env.internal.files;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.File;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;

/** A user's file, opened once so that a pipe works too, and with any gzip taken off. */
public final class InputFile implements AutoCloseable {
    private static final int SNIFFED_BYTES = 1 << 20;
    private static final long MOST_SPOOLED_BYTES = 8L << 30;

    private final Path path;
    private final InputStream stream;
    private final AtomicLong bytesRead;
    private final boolean zipped;
    private final byte[] head;
    private final FileFormat format;
    private final Deque<Closeable> opened = new ArrayDeque<>();
    private @Nullable BufferedReader text;
    private @Nullable ZipFile zip;

    private InputFile(Path path, InputStream raw, AtomicLong bytesRead) throws IOException {
        this.path = path;
        this.bytesRead = bytesRead;
        InputStream buffered = new BufferedInputStream(raw);
        byte[] first = peek(buffered);
        zipped = first.length > 1 && first[0] == 0x1f && first[1] == (byte) 0x8b;
        stream = zipped ? new BufferedInputStream(gunzipped(buffered)) : buffered;
        head = zipped ? peek(stream) : first;
        format = FileFormat.of(path, head);
        opened.push(stream);
    }

    /** Uses Commons Compress, as the JDK's reader stops silently at damage between two gzip members. */
    private static InputStream gunzipped(InputStream packed) throws IOException {
        GzipCompressorInputStream members = GzipCompressorInputStream.builder()
                .setInputStream(packed)
                .setDecompressConcatenated(true)
                .get();
        return new Unpacking(members, members::getCompressedCount);
    }

    public static InputFile open(Path path) {
        if (Files.isDirectory(path)) {
            throw new InvalidInputException(path + ": is a folder, not a file");
        }
        try {
            AtomicLong bytesRead = new AtomicLong();
            InputStream raw = new FilterInputStream(Files.newInputStream(path)) {
                @Override
                public int read(byte[] into, int offset, int length) throws IOException {
                    int count = in.read(into, offset, length);
                    bytesRead.addAndGet(Math.max(0, count));
                    return count;
                }

                /** The default implementation seeks, which a pipe refuses. */
                @Override
                public int available() {
                    return 0;
                }
            };
            try {
                return new InputFile(path, raw, bytesRead);
            } catch (IOException | InvalidInputException e) {
                raw.close();
                throw e;
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(path, e);
        }
    }

    private static byte[] peek(InputStream stream) throws IOException {
        stream.mark(SNIFFED_BYTES);
        byte[] head = stream.readNBytes(SNIFFED_BYTES);
        stream.reset();
        return head;
    }

    public Path path() {
        return path;
    }

    /** The share of the file that has been streamed; 0 for a pipe, whose length is unknown. */
    public double shareRead() {
        long length = path.toFile().length();
        return length == 0 ? 0 : Math.min(1, (double) bytesRead.get() / length);
    }

    public FileFormat format() {
        return format;
    }

    public InputStream bytes() {
        return stream;
    }

    /** Refuses anything but text. */
    public BufferedReader text() throws IOException {
        if (format != FileFormat.TEXT) {
            throw format.refusal(path);
        }
        if (text == null) {
            text = TextFiles.decode(path, stream, head);
        }
        return text;
    }

    /** The first few thousand characters, which are left unread; empty for anything but text. */
    public String start() throws IOException {
        if (format != FileFormat.TEXT) {
            return "";
        }
        char[] start = new char[1 << 12];
        text().mark(start.length + 1);
        int count = text().read(start);
        text().reset();
        return new String(start, 0, Math.max(0, count));
    }

    /** The archive, once every entry has been unpacked to check its size and checksum. */
    public ZipFile zip() throws IOException {
        if (zip == null) {
            File file = (!zipped && Files.isRegularFile(path) ? path : spool()).toFile();
            try {
                ZipFile archive = new ZipFile(file, java.nio.charset.StandardCharsets.ISO_8859_1);
                opened.push(archive);
                verify(archive, file.length());
                zip = archive;
            } catch (ZipException | IllegalArgumentException e) {
                throw new IOException("it is a zip archive that is damaged or cut short (" + e.getMessage() + ")", e);
            }
        }
        return zip;
    }

    private static void verify(ZipFile archive, long packed) throws IOException {
        long unpacked = 0;
        byte[] chunk = new byte[1 << 16];
        for (ZipEntry entry : archive.stream().toList()) {
            try (java.util.zip.CheckedInputStream content =
                    new java.util.zip.CheckedInputStream(archive.getInputStream(entry), new CRC32())) {
                long before = unpacked;
                for (int count = content.read(chunk); count >= 0; count = content.read(chunk)) {
                    unpacked += count;
                    Unpacking.check(unpacked, packed);
                }
                if (content.getChecksum().getValue() != entry.getCrc() || unpacked - before != entry.getSize()) {
                    throw new ZipException("wrong checksum for " + Names.shorten(entry.getName()));
                }
            }
        }
    }

    /** Copies the stream to a temporary file, because a zip archive is read from its end. */
    private Path spool() throws IOException {
        Path copy = Files.createTempFile("noma", ".zip");
        opened.push(() -> Files.deleteIfExists(copy));
        try (OutputStream out = Files.newOutputStream(copy)) {
            for (byte[] chunk = stream.readNBytes(SNIFFED_BYTES);
                    chunk.length > 0;
                    chunk = stream.readNBytes(SNIFFED_BYTES)) {
                out.write(chunk);
                if (Files.size(copy) > MOST_SPOOLED_BYTES) {
                    throw new IOException("an archive from a pipe may have at most 8 GB");
                }
            }
        }
        return copy;
    }

    /** Closes the resource along with this file. */
    public void own(Closeable resource) {
        opened.push(resource);
    }

    @Override
    public void close() {
        try {
            while (!opened.isEmpty()) {
                opened.pop().close();
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(path, e);
        }
    }
}

package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Agent;
import org.nomarl.agents.CurvePoint;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.files.AtomicFiles;

/** Keeps a run's state in one file with a version and a checksum, or nowhere. */
final class Checkpoints {
    /** A stored state, ready to be read. */
    record Saved(int version, DataInput data) {}

    private static final long MAGIC = 0x6e6f6d61636b7074L;
    private static final int VERSION = 2;
    private static final int HEADER_BYTES = Long.BYTES + Integer.BYTES;
    /** A run works at least this many times as long as it spends on checkpoints. */
    private static final int WORK_PER_WRITE = 20;

    private final @Nullable RunFiles folder;
    private long lastWriteEnded = System.nanoTime();
    private long lastWriteTook;

    Checkpoints(@Nullable RunFiles folder) {
        this.folder = folder;
    }

    boolean isDue(double seconds) {
        long waited = System.nanoTime() - lastWriteEnded;
        return seconds == 0 || (waited >= seconds * 1e9 && waited >= WORK_PER_WRITE * lastWriteTook);
    }

    void store(Agent agent, Binary.Writing state) {
        if (folder == null) {
            return;
        }
        long started = System.nanoTime();
        if (canResume(agent)) {
            AtomicFiles.write(folder.checkpoint(), stream -> {
                CRC32 checksum = new CRC32();
                DataOutputStream out = new DataOutputStream(
                        new BufferedOutputStream(new java.util.zip.CheckedOutputStream(stream, checksum)));
                out.writeLong(MAGIC);
                out.writeInt(VERSION);
                state.to(out);
                out.flush();
                out.writeLong(checksum.getValue());
                out.flush();
            });
        }

        lastWriteEnded = System.nanoTime();
        lastWriteTook = lastWriteEnded - started;
    }

    void storeCurve(List<CurvePoint> curve) {
        if (folder != null) {
            folder.writeCurve(curve);
        }
    }

    private static boolean canResume(Agent agent) {
        DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
        try {
            agent.save(counter);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return counter.size() > 0;
    }

    Optional<Saved> load() {
        if (folder == null || !Files.exists(folder.checkpoint())) {
            return Optional.empty();
        }
        try {
            byte[] bytes = Files.readAllBytes(folder.checkpoint());
            int end = bytes.length - Long.BYTES;
            ByteBuffer whole = ByteBuffer.wrap(bytes);
            Binary.require(end >= HEADER_BYTES && whole.getLong(0) == MAGIC, "it is not a checkpoint");
            if (whole.getInt(Long.BYTES) > VERSION) {
                throw new InvalidInputException(
                        folder.checkpoint() + ": its format is newer than this release reads; upgrade noma");
            }
            CRC32 checksum = new CRC32();
            checksum.update(bytes, 0, end);
            Binary.require(checksum.getValue() == whole.getLong(end), "its checksum is wrong");
            return Optional.of(new Saved(
                    whole.getInt(Long.BYTES),
                    new DataInputStream(new ByteArrayInputStream(bytes, HEADER_BYTES, end - HEADER_BYTES))));
        } catch (IOException e) {
            throw damaged(e);
        }
    }

    InvalidInputException damaged(IOException cause) {
        return new InvalidInputException(requireNonNull(folder).checkpoint() + ": cannot be resumed from: "
                + (cause instanceof EOFException ? "it is cut short" : cause.getMessage())
                + "; delete it to start the run again");
    }
}

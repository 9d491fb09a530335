package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.files.AtomicFiles;

/** Stores a run's state in one file with a version and a checksum. Without a run folder, nothing is stored. */
final class Checkpoints {

    private static final long MAGIC = 0x6e6f6d61636b7074L;
    private static final int VERSION = 4;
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

    void store(Learner learner, Checkpoint state) {
        if (folder == null) {
            return;
        }
        long started = System.nanoTime();
        if (learner.canResume()) {
            AtomicFiles.write(folder.checkpoint(), stream -> {
                CRC32 checksum = new CRC32();
                DataOutputStream out =
                        new DataOutputStream(new BufferedOutputStream(new CheckedOutputStream(stream, checksum)));
                out.writeLong(MAGIC);
                out.writeInt(VERSION);
                state.write(out);
                out.flush();
                out.writeLong(checksum.getValue());
                out.flush();
            });
        }

        lastWriteEnded = System.nanoTime();
        lastWriteTook = lastWriteEnded - started;
    }

    void storeCurve(Problem problem, List<RoundRecord> curve) {
        if (folder != null) {
            folder.writeCurve(problem, curve);
        }
    }

    Optional<Checkpoint> load(RunSetup run) throws IOException {
        if (folder == null || !Files.exists(folder.checkpoint())) {
            return Optional.empty();
        }
        byte[] bytes = Files.readAllBytes(folder.checkpoint());
        int end = bytes.length - Long.BYTES;
        ByteBuffer whole = ByteBuffer.wrap(bytes);
        Binary.require(end >= HEADER_BYTES && whole.getLong(0) == MAGIC, "it is not a checkpoint");
        int version = whole.getInt(Long.BYTES);
        if (version > VERSION) {
            throw new InvalidInputException(
                    folder.checkpoint() + ": its format is newer than this release reads; upgrade noma");
        }
        CRC32 checksum = new CRC32();
        checksum.update(bytes, 0, end);
        Binary.require(checksum.getValue() == whole.getLong(end), "its checksum is wrong");
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, HEADER_BYTES, end - HEADER_BYTES));
        return Optional.of(
                version == VERSION ? Checkpoint.read(in, run) : OldCheckpoints.read(version, in, run, folder));
    }

    InvalidInputException damaged(IOException cause) {
        return new InvalidInputException(requireNonNull(folder).checkpoint() + ": cannot be resumed from: "
                + (cause instanceof EOFException ? "it is cut short" : cause.getMessage())
                + "; delete it to start the run again");
    }
}

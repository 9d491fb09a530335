package org.nomarl.env.log;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.files.FileFormat;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;
import org.nomarl.env.internal.tables.FeatureColumns;
import org.nomarl.env.internal.tables.TableReader;

/** Reads one log file after another into the same consumer. */
final class LogReading {
    private static final int SLOTS_PER_REPORT = 1 << 14;

    private final Function<Problem, Consumer<LoggedSlot>> consumers;
    private final Consumer<String> warnings;

    private Problem problem;
    private @Nullable Consumer<LoggedSlot> consumer;
    private boolean marked = true;
    private int files;
    private long slotsRead;

    LogReading(Problem problem, Function<Problem, Consumer<LoggedSlot>> consumers, Consumer<String> warnings) {
        this.problem = problem;
        this.consumers = consumers;
        this.warnings = warnings;
    }

    void add(Path file, DoubleConsumer progress) {
        long salt = Seeds.derive(files++) & ~TransmissionLog.LABEL_BITS;
        try (InputFile input = InputFile.open(file)) {
            if (input.format() == FileFormat.ZIP && NpzRows.holdsLog(input.zip())) {
                marked &= input.zip().getEntry("blind.npy") != null;
                NpzRows slots = new NpzRows(file, input.zip(), problem);
                slots.read(
                        salt,
                        reporting(consumerFor(file, problem.features()), () -> progress.accept(slots.shareRead())));
            } else {
                TableReader table = TableReader.of(input, TransmissionLog.columns(problem));
                TransmissionLog.columns(problem).forEach(table::column);
                TableRows slots = new TableRows(file, table, problem, salt, warnings);
                marked &= slots.marksBlindRows();
                slots.read(reporting(consumerFor(file, slots.features()), () -> progress.accept(input.shareRead())));
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    private Consumer<LoggedSlot> reporting(Consumer<LoggedSlot> target, Runnable report) {
        return slot -> {
            target.accept(slot);
            if (++slotsRead % SLOTS_PER_REPORT == 0) {
                report.run();
            }
        };
    }

    private Consumer<LoggedSlot> consumerFor(Path file, List<Feature> features) {
        if (consumer == null) {
            problem = problem.withFeatures(features);
            consumer = consumers.apply(problem);
        } else if (!features.equals(problem.features())) {
            throw new InvalidInputException(file + ": has other reports than the first log: "
                    + FeatureColumns.names(features) + " against " + FeatureColumns.names(problem.features()));
        }
        return consumer;
    }

    TransmissionLog.Contents contents() {
        return new TransmissionLog.Contents(problem, marked);
    }
}

package org.nomarl.env.log;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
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
    private final Function<Problem, Consumer<LoggedSlot>> consumers;
    private final Consumer<String> warnings;

    private Problem problem;
    private @Nullable Consumer<LoggedSlot> consumer;
    private boolean marked = true;
    private int files;

    LogReading(Problem problem, Function<Problem, Consumer<LoggedSlot>> consumers, Consumer<String> warnings) {
        this.problem = problem;
        this.consumers = consumers;
        this.warnings = warnings;
    }

    void add(Path file) {
        long salt = Seeds.derive(files++) & ~TransmissionLog.LABEL_BITS;
        try (InputFile input = InputFile.open(file)) {
            if (input.format() == FileFormat.ZIP && NpzRows.holdsLog(input.zip())) {
                marked &= input.zip().getEntry("blind.npy") != null;
                new NpzRows(file, input.zip(), problem).read(salt, consumerFor(file, problem.features()));
            } else {
                TableReader table = TableReader.of(input, TransmissionLog.columns(problem));
                TransmissionLog.columns(problem).forEach(table::column);
                TableRows slots = new TableRows(file, table, problem, salt, warnings);
                marked &= slots.marksBlindRows();
                slots.read(consumerFor(file, slots.features()));
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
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

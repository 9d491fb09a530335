package org.nomarl.env.log;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private final Map<List<Long>, Path> fingerprints = new HashMap<>();
    private Problem problem;
    private @Nullable Consumer<LoggedSlot> consumer;
    private boolean marked = true;
    private long rows;
    private long digest;

    LogReading(Problem problem, Function<Problem, Consumer<LoggedSlot>> consumers, Consumer<String> warnings) {
        this.problem = problem;
        this.consumers = consumers;
        this.warnings = warnings;
    }

    void add(Path file) {
        long salt = Seeds.derive(fingerprints.size());
        rows = 0;
        digest = 0;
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
        Path twin = fingerprints.put(List.of(rows, digest), file);
        if (twin != null) {
            throw new InvalidInputException(file + ": holds the same slots as " + twin
                    + ", and counting them twice would make the bounds too narrow");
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
        return consumer.andThen(slot -> {
            rows++;
            digest = (digest * 31 + slot.action() + 961L * slot.further().hashCode()) * 1_000_003 + slot.acks();
        });
    }

    TransmissionLog.Contents contents() {
        return new TransmissionLog.Contents(problem, marked);
    }
}

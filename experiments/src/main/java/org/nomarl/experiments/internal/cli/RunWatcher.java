package org.nomarl.experiments.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.CsvOutput;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.comparison.Entry;
import org.nomarl.experiments.internal.comparison.EventFile;
import org.nomarl.experiments.internal.comparison.RunFindings;
import org.nomarl.experiments.internal.comparison.Snapshots;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** Writes a training run's true scores and TensorBoard events. No file is touched until a round has ended. */
final class RunWatcher implements TrainingListener {
    private final Progress progress;
    private final Path folder;
    private final Problem problem;
    private final Optional<Snapshots> snapshots;
    private final boolean tensorboard;
    private final boolean resumed;
    private Optional<EventFile> events = Optional.empty();
    private boolean begun;

    RunWatcher(
            Progress progress,
            Path folder,
            Problem problem,
            Optional<Scenario> channel,
            boolean tensorboard,
            boolean resumed) {
        this.progress = progress;
        this.folder = folder;
        this.problem = problem;
        this.tensorboard = tensorboard;
        this.resumed = resumed;
        snapshots = channel.filter(Snapshots::isQuick).map(Snapshots::new);
    }

    private void begin() {
        if (!begun && !resumed) {
            EventFile.clear(folder.resolve(EventFile.FOLDER));
        }
        events = begun || !tensorboard
                ? events
                : Optional.of(new EventFile(folder.resolve(EventFile.FOLDER), problem, false));
        begun = true;
    }

    @Override
    public void round(CurvePoint point, Mixture greedy) {
        begin();
        Optional<Score> truth =
                snapshots.flatMap(scorer -> scorer.add(point, greedy)).map(Entry.Snapshot::score);
        truth.ifPresent(score -> {
            Path file = folder.resolve(RunFindings.SCORES);
            if (!Files.exists(file)) {
                CsvOutput.write(
                        file,
                        Stream.concat(
                                        Stream.of("steps", Goal.of(problem).name()),
                                        ActionColumns.ofLimits(problem).stream())
                                .toList(),
                        output -> {});
            }
            CsvOutput.append(
                    file,
                    output -> output.row(Stream.concat(
                                    Stream.of(point.steps(), score.objective()),
                                    Arrays.stream(score.values(problem)).boxed())
                            .toList()));
        });
        events.ifPresent(file -> file.add(point, truth));
    }

    TrainingResult ended(TrainingResult result) {
        if (result.logBasis().isPresent()) {
            begin();
            events.ifPresent(file -> file.addIfOffline(result));
        }
        return result;
    }

    @Override
    public void progress(double share) {
        progress.progress(share);
    }

    @Override
    public void warning(String message) {
        progress.warning(message);
    }
}

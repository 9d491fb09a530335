package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.files.FolderLock;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.experiments.internal.report.ReportFiles;
import org.nomarl.experiments.internal.report.StudyReport;
import org.nomarl.experiments.internal.study.JobRunner;
import org.nomarl.experiments.internal.study.Study;
import org.nomarl.experiments.internal.study.StudyFile;
import org.nomarl.experiments.internal.study.StudyResults;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sweep",
        description = "Run a study: a scenario crossed with values, methods, hyperparameters and seeds.")
final class SweepCommand implements Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "STUDY",
            description = "A JSON or YAML study file, or the bundled study many-users.")
    private Path studyFile;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "The results' folder; jobs that it already holds are not run again.")
    private Path out = Path.of("");

    @Mixin
    private ThreadOption threads = new ThreadOption();

    @Mixin
    private Overwrite overwrite = new Overwrite();

    @Mixin
    private OutputFormat format = new OutputFormat();

    private final @Nullable JobRunner cluster;

    private final Map<String, Method> own;

    SweepCommand(@Nullable JobRunner cluster, Map<String, Method> own) {
        this.cluster = cluster;
        this.own = own;
    }

    @Override
    public int run(Terminal terminal) {
        Study study = StudyFile.read(studyFile, own, terminal::warn);
        study.notes().forEach(terminal::note);
        JobRunner runner = cluster == null ? JobRunner.onThreads(threads.count()) : cluster;
        FolderLock lock = FolderLock.acquire(out);
        try (lock) {
            StudyResults results = overwrite
                    .backups(
                            terminal,
                            Stream.concat(Stream.of(studyFile), study.files().stream())
                                    .toList())
                    .during(ReportFiles.in(out), () -> complete(study, runner, terminal));
            Path table = out.resolve("results.csv");
            Path page = out.resolve("report.html");
            StudyReport report = new StudyReport(study, results);
            results.dropping().ifPresent(terminal::warn);
            if (results.failed() > 0) {
                terminal.warn(results.failed() + " of the rows failed; " + table + " gives the causes");
            }
            format.print(
                    terminal,
                    new Json()
                            .put("rows", results.rows().size())
                            .put("failed", results.failed())
                            .put("jobs", results.jobs())
                            .put("reused", results.reused())
                            .put("table", table)
                            .put("report", page),
                    report.summary().text() + "\n" + Summary.method(report.goal())
                            + " ~ marks those that are simulated or numerical."
                            + "\n\nJobs: " + results.jobs() + ", of which " + results.reused()
                            + " were finished before.\nResults: " + table + "\nReport: " + page);
        }
        return Commands.DONE;
    }

    private StudyResults complete(Study study, JobRunner runner, Terminal terminal) {
        try (Progress progress = new Progress(terminal, "sweep")) {
            StudyResults results = terminal.resumable(
                    "Finished jobs are kept; run the same command to go on.",
                    () -> StudyResults.complete(study, out, runner, progress));
            results.table(study).writeCsv(out.resolve("results.csv"));
            new StudyReport(study, results).write(out);
            return results;
        }
    }
}

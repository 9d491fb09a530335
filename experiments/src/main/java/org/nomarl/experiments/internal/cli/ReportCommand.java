package org.nomarl.experiments.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.experiments.internal.comparison.FindingsFile;
import org.nomarl.experiments.internal.comparison.RunFindings;
import org.nomarl.experiments.internal.report.ComparisonReport;
import org.nomarl.experiments.internal.report.StudyReport;
import org.nomarl.experiments.internal.study.Manifest;
import org.nomarl.experiments.internal.study.Study;
import org.nomarl.experiments.internal.study.StudyResults;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Draw the report of a run, comparison or study, finished or not. It trains nothing.")
final class ReportCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The --out folder of train, compare or sweep.")
    private Path folder;

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Optional<String> kind = Stream.of("run.json", FindingsFile.NAME, Manifest.NAME)
                .filter(name -> Files.exists(folder.resolve(name)))
                .max(Comparator.comparingLong(
                        name -> folder.resolve(name).toFile().lastModified()));
        if (kind.isEmpty()) {
            throw new InvalidInputException(folder
                    + (!Files.isDirectory(folder)
                            ? ": no such folder"
                            : Files.exists(folder.resolve("report.html"))
                                    ? ": holds a report, but not the record to draw it from again; rerun the command that made it"
                                    : ": holds no run, comparison or study"));
        }
        Path page;
        boolean finished;
        if (kind.get().equals(Manifest.NAME)) {
            Study study = Manifest.read(folder);
            StudyResults results = StudyResults.soFar(study, folder, terminal::warn);
            finished = results.rows().size() == study.rows().size();
            page = new StudyReport(study, results).write(folder);
        } else {
            Findings findings = kind.get().equals(FindingsFile.NAME)
                    ? FindingsFile.read(folder)
                    : RunFindings.read(folder, terminal::warn);
            finished = findings.finished().size() == findings.planned();
            page = ComparisonReport.write(findings, folder);
        }
        format.print(
                terminal,
                new Json().put("report", page).put("finished", finished),
                "Report" + (finished ? "" : " of what has ended so far") + ": " + page);
        return Commands.DONE;
    }
}

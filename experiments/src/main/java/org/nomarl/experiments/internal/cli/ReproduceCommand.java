package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.List;
import org.nomarl.env.Checks;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.internal.report.PaperFigures;
import org.nomarl.experiments.internal.report.ReportFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Regenerate the three figures of Guo and Liao (2022).")
final class ReproduceCommand implements Subcommand {
    @Option(
            names = "--placements",
            paramLabel = "N",
            description = "Random placements in the third figure (default: 100).")
    private int placements = 100;

    @Option(names = "--seed", paramLabel = "S", description = "The placements' seed (default: 1).")
    private long seed = 1;

    @Mixin
    private ReportFolder out = new ReportFolder();

    @Mixin
    private ThreadOption threads = new ThreadOption();

    @Mixin
    private Overwrite overwrite = new Overwrite();

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Checks.range("--placements", placements, 1, 100_000);
        Path folder = out.prepare();
        PaperFigures figures = new PaperFigures(placements, seed, threads.count());
        Path report =
                overwrite.backups(terminal, List.of()).during(ReportFiles.in(folder), () -> figures.write(folder));
        format.print(
                terminal,
                new Json()
                        .put("placements", placements)
                        .put("results", figures.results())
                        .put("report", report),
                figures.text() + "\nReport: " + report);
        return Commands.DONE;
    }
}

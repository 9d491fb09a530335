package org.nomarl.experiments.internal.bridge;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.Checks;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.files.FolderLock;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.comparison.Comparison;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.experiments.internal.comparison.FindingsFile;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.experiments.internal.report.ComparisonReport;

/**
 * The runs of a user's own methods in a comparison. They run in Python's process, while the built-in ones run as the
 * command {@code compare} in a child process, because two copies of PyTorch cannot share a process.
 */
public final class OwnRuns {
    private final Findings own;
    private final List<Comparison.Failure> failures;

    /** Runs the methods one at a time. {@code scratch} is an empty folder, and {@code episodes} is 0 for the default. */
    public OwnRuns(
            Session session,
            ForeignMethod[] methods,
            String settings,
            long firstSeed,
            int seeds,
            long episodes,
            String scratch,
            Consumer<String> warnings) {
        Checks.range("seeds", seeds, 1, 10_000);
        Scenario scenario = session.scenario();
        List<Method> set = Arrays.stream(methods)
                .map(method -> method.with(Documents.parse("settings", settings)))
                .toList();
        Comparison comparison = new Comparison(
                scenario,
                // The policy maps show the optimum beside each policy.
                Stream.concat(
                                Stream.of(Method.named(Method.OPTIMAL)).filter(unused -> Solving.isPossible(scenario)),
                                set.stream().filter(method -> !method.isLearner()))
                        .toList(),
                set.stream().filter(Method::isLearner).toList(),
                LongStream.range(firstSeed, firstSeed + seeds).boxed().toList(),
                episodes == 0 ? Evaluator.usualEpisodes(scenario.problem()) : episodes,
                Path.of(scratch),
                new TrainingListener() {
                    @Override
                    public void warning(String message) {
                        warnings.accept(message);
                    }
                });
        own = comparison.run(1, false);
        failures = comparison.failures();
    }

    /** Adds the runs to the comparison in this folder, writes its report and results again, and returns its notes. */
    public String addTo(String out) {
        Path folder = Path.of(out);
        FolderLock lock = FolderLock.acquire(folder);
        try (lock) {
            Findings all = FindingsFile.read(folder)
                    .with(
                            own,
                            failures.stream()
                                    .map(failure -> failure.method() + " failed with seed " + failure.seed() + ". ")
                                    .collect(Collectors.joining()));
            FindingsFile.write(folder, all);
            withFailures(ComparisonReport.results(all), all.name()).writeCsv(folder.resolve("results.csv"));
            ComparisonReport.write(all, folder);
            return all.basis();
        }
    }

    private Table withFailures(Table results, String scenario) {
        List<String> header = Stream.concat(results.header().stream(), Stream.of("status", "error"))
                .toList();
        List<List<?>> rows = new ArrayList<>();
        results.rows()
                .forEach(row -> rows.add(Stream.<Object>concat(row.stream(), Stream.of("done", ""))
                        .toList()));
        for (Comparison.Failure failure : failures) {
            rows.add(header.stream()
                    .<Object>map(column -> switch (column) {
                        case "scenario" -> scenario;
                        case "method" -> failure.method();
                        case "seed" -> failure.seed();
                        case "status" -> "failed";
                        case "error" -> failure.cause();
                        default -> "";
                    })
                    .toList());
        }
        return new Table(header, rows);
    }
}

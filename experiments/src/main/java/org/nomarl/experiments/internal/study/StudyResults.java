package org.nomarl.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Verdicts;

/**
 * Every row of a study with its result.
 *
 * @param jobs the number of distinct jobs, including those for the optima and upper bounds
 * @param reused how many of the jobs an earlier run had finished
 */
public record StudyResults(List<Finished> rows, int jobs, int reused) {

    /** A row with its result. The optimum and the upper bound are NaN where there is none. */
    public record Finished(
            Study.Row row,
            JobResult result,
            double optimum,
            boolean optimumIsExact,
            double bound,
            boolean boundIsEstimate) {
        /** The row as a run to summarise. Empty if the job failed. */
        public Optional<Summary.Run> run() {
            double worstUse = 0;
            List<Double> limits = List.copyOf(row.instance().limits().values());
            for (int limit = 0; limit < result.outage().length; limit++) {
                worstUse = result.outage()[limit] > 0
                        ? Math.max(worstUse, result.outage()[limit] / limits.get(limit))
                        : worstUse;
            }
            return result.failed()
                    ? Optional.empty()
                    : Optional.of(new Summary.Run(
                            result.goal(),
                            result.exact(),
                            result.feasible(),
                            result.verdict(),
                            result.objective(),
                            optimum,
                            bound,
                            Double.isNaN(result.limitUse())
                                            && (result.outage().length > 0
                                                    || (limits.isEmpty()
                                                            && !result.goal().weighted()))
                                    ? worstUse
                                    : result.limitUse(),
                            StatUtils.max(result.outage()),
                            result.usage()));
        }
    }

    /** Runs the jobs that the folder does not hold yet, and those that failed before. */
    public static StudyResults complete(Study study, Path folder, JobRunner runner, TrainingListener listener) {
        Manifest.write(folder, study);
        Map<String, JobResult> results =
                stored(study, folder, damage -> listener.warning(damage + "; running that job again"));
        List<Job> jobs = study.jobs();
        List<Job> left =
                jobs.stream().filter(job -> !results.containsKey(job.key())).toList();
        if (!left.isEmpty()) {
            runner.run(left, study.traces(), (job, result) -> {
                if (result.failed()) {
                    AtomicFiles.write(failure(folder, job), result.error());
                } else {
                    result.write(file(folder, job));
                    AtomicFiles.delete(failure(folder, job));
                }
                synchronized (results) {
                    results.put(job.key(), result);
                    listener.progress((double) results.size() / jobs.size());
                }
            });
        }
        return of(study, results, jobs.size() - left.size());
    }

    /** The rows whose jobs have finished or failed. */
    public static StudyResults soFar(Study study, Path folder, Consumer<String> warnings) {
        Map<String, JobResult> results = stored(study, folder, warnings);
        int done = results.size();
        for (Job job : study.jobs()) {
            if (Files.exists(failure(folder, job))) {
                try (InputFile cause = InputFile.open(failure(folder, job))) {
                    results.putIfAbsent(job.key(), JobResult.failure(TextFiles.read(cause, SizeLimits.DOCUMENT_BYTES)));
                }
            }
        }
        return of(study, results, done);
    }

    private static Path file(Path folder, Job job) {
        return folder.resolve("jobs").resolve(job.key() + ".json");
    }

    private static Path failure(Path folder, Job job) {
        return folder.resolve("failed").resolve(job.key() + ".txt");
    }

    private static Map<String, JobResult> stored(Study study, Path folder, Consumer<String> warnings) {
        Map<String, JobResult> results = new ConcurrentHashMap<>();
        for (Job job : study.jobs()) {
            try {
                if (Files.exists(file(folder, job))) {
                    results.put(job.key(), JobResult.read(file(folder, job)));
                }
            } catch (InvalidInputException e) {
                warnings.accept(String.valueOf(e.getMessage()));
            }
        }
        return results;
    }

    private static StudyResults of(Study study, Map<String, JobResult> results, int reused) {
        Function<@Nullable Job, Optional<JobResult>> yardstick = job ->
                Optional.ofNullable(job).map(known -> results.get(known.key())).filter(JobResult::feasible);
        return new StudyResults(
                study.rows().stream()
                        .filter(row -> results.containsKey(row.job().key()))
                        .map(row -> {
                            Optional<JobResult> optimum =
                                    yardstick.apply(row.instance().optimum());
                            Optional<JobResult> bound =
                                    yardstick.apply(row.instance().bound());
                            return new Finished(
                                    row,
                                    requireNonNull(results.get(row.job().key())),
                                    optimum.map(JobResult::objective).orElse(Double.NaN),
                                    optimum.filter(JobResult::exact).isPresent(),
                                    bound.map(JobResult::objective).orElse(Double.NaN),
                                    bound.filter(JobResult::isEstimatedBound).isPresent());
                        })
                        .toList(),
                study.jobs().size(),
                reused);
    }

    /** A warning, if some method drops payloads on purpose. */
    public Optional<String> dropping() {
        return Verdicts.dropping(
                rows.stream()
                        .filter(row -> row.result().usage().drops())
                        .map(row -> row.row().job().method()),
                rows.stream().anyMatch(row -> !Double.isNaN(row.result().usage().delivered())),
                "the setting noDropping: true stops that");
    }

    public long failed() {
        return rows.stream().filter(row -> row.result().failed()).count();
    }

    /** The table of {@code results.csv}. It holds no timings, so a study gives the same bytes wherever it runs. */
    public Table table(Study study) {
        List<Integer> users = rows.stream()
                .flatMap(row -> row.row().instance().limits().keySet().stream())
                .distinct()
                .sorted()
                .toList();
        List<String> header = new ArrayList<>(List.of("scenario"));
        header.addAll(study.axes());
        header.addAll(List.of(
                "label",
                "method",
                "placement",
                "seed",
                "status",
                "exact",
                "feasible",
                "confirmed",
                "throughput",
                "optimum",
                "share_of_optimum",
                "worst_limit_use"));
        users.forEach(user -> header.add("outage_" + user));
        header.addAll(List.of("steps_used", "error", "black_box", "optimum_exact", "upper_bound"));
        List<String> figures = rows.stream()
                .flatMap(row -> row.result().figures().keySet().stream())
                .distinct()
                .toList();
        header.addAll(figures);
        header.addAll(List.of("share_of_bound", "verdict", "level"));
        boolean weighted = rows.stream().anyMatch(row -> row.result().goal().weighted());
        if (weighted) {
            header.addAll(List.of("objective", "gap"));
        }
        return new Table(
                header,
                rows.stream()
                        .<List<?>>map(row -> cells(row, users, figures, weighted))
                        .toList());
    }

    private static List<Object> cells(Finished finished, List<Integer> users, List<String> figures, boolean weighted) {
        Study.Row row = finished.row();
        JobResult result = finished.result();
        List<Object> cells = new ArrayList<>(List.of(row.instance().scenarioName()));
        // Numbers are passed as numbers, because CSV output would escape text that starts with a minus sign.
        row.group()
                .forEach(value -> cells.add(
                        Numbers.exact(Numbers.parse(value)).equals(value) ? (Object) Numbers.parse(value) : value));
        cells.addAll(List.of(
                row.job().method(),
                row.instance().placement() == 0 ? "" : row.instance().placement(),
                row.seeded() ? row.job().seed() : "",
                result.failed() ? "failed" : "done",
                result.failed() ? "" : result.exact(),
                result.failed() ? "" : result.feasible(),
                result.confirmed(),
                result.throughput(),
                finished.optimum(),
                finished.run().map(Summary.Run::share).orElse(Double.NaN),
                finished.run().map(Summary.Run::limitUse).orElse(Double.NaN)));
        List<Integer> own = List.copyOf(row.instance().limits().keySet());
        users.forEach(user -> cells.add(
                result.outage().length == 0 || !own.contains(user) ? Double.NaN : result.outage()[own.indexOf(user)]));
        cells.addAll(List.of(
                row.seeded() && !result.failed() ? result.steps() : "",
                result.error(),
                row.seeded() && !result.failed() ? result.modelFree() : "",
                Double.isNaN(finished.optimum()) ? "" : finished.optimumIsExact(),
                finished.bound()));
        figures.forEach(name -> cells.add(result.figures().getOrDefault(name, Double.NaN)));
        cells.add(finished.run().map(Summary.Run::shareOfBound).orElse(Double.NaN));
        cells.add(result.failed() ? "" : result.verdict().toString());
        cells.add(row.seeded() && !result.failed() ? result.levelOf(row.job().method()) : "");
        if (weighted) {
            cells.addAll(List.of(
                    result.objective(), finished.run().map(Summary.Run::gap).orElse(Double.NaN)));
        }
        return cells;
    }
}

package org.nomarl.experiments.internal.study;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.models.Score;
import org.nomarl.models.internal.LimitVerdict;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.solver.PricedSolution;
import org.nomarl.solver.UpperBound;

/**
 * The result of a job.
 *
 * @param confirmed for a learner or an index policy, whether its limits were confirmed; otherwise empty
 * @param error why the job failed; empty if it did not
 * @param level a learner's {@link Level}; empty otherwise, and in a result up to 0.3.0
 * @param limitUse the largest use of any limit; NaN in a result of 0.2.0, which had only outages
 * @param figures further columns of the results, by name
 */
public record JobResult(
        boolean exact,
        boolean feasible,
        LimitVerdict verdict,
        String confirmed,
        Goal goal,
        double objective,
        double throughput,
        double[] outage,
        long steps,
        String error,
        boolean modelFree,
        String level,
        double limitUse,
        Summary.Usage usage,
        Map<String, Double> figures)
        implements Serializable {
    private static final String BOUND_ESTIMATED = "upper_bound_estimated";
    private static final String FORMAT = "noma-job";
    private static final int VERSION = 1;

    static JobResult of(Outcome outcome, Problem problem) {
        TrainingResult training = outcome.training();
        PricedSolution priced = outcome.priced();
        Score score = outcome.score();
        return new JobResult(
                outcome.evaluation().exact(),
                score.keepsLimits(problem),
                LimitVerdict.worst(problem, outcome.evaluation().estimate()),
                training != null
                        ? Boolean.toString(training.confirmed())
                        : priced != null ? Boolean.toString(priced.confirmed()) : "",
                Goal.of(problem),
                score.objective(),
                score.throughput(),
                score.outage(),
                training == null ? 0 : training.steps(),
                "",
                training != null && training.blackBox(),
                outcome.level(),
                Math.min(Double.MAX_VALUE, ScoreFigures.worstUse(problem, score)),
                Summary.Usage.of(problem, score),
                Verdicts.figures(problem, score));
    }

    /** The result of an upper bound, which is not a policy and so has no outages. */
    static JobResult of(UpperBound bound, Problem problem) {
        double objective = Math.max(bound.lowestObjective(), bound.throughput());
        return new JobResult(
                bound.error() == 0 && !bound.estimated(),
                !bound.findsNoPolicy(),
                bound.provesInfeasible()
                        ? LimitVerdict.BROKEN
                        : bound.findsNoPolicy() ? LimitVerdict.UNDECIDED : LimitVerdict.KEPT,
                "",
                Goal.of(problem),
                objective,
                problem.isWeighted() ? Double.NaN : objective,
                new double[0],
                0,
                "",
                false,
                "",
                Double.NaN,
                Summary.Usage.NONE,
                new TreeMap<>(
                        Map.of("upper_bound_error", bound.error(), BOUND_ESTIMATED, bound.estimated() ? 1.0 : 0.0)));
    }

    static JobResult failure(String cause) {
        return new JobResult(
                false,
                false,
                LimitVerdict.UNDECIDED,
                "",
                Goal.THROUGHPUT,
                Double.NaN,
                Double.NaN,
                new double[0],
                0,
                cause,
                false,
                "",
                Double.NaN,
                Summary.Usage.NONE,
                Map.of());
    }

    boolean isEstimatedBound() {
        return figures.getOrDefault(BOUND_ESTIMATED, 0.0) == 1;
    }

    /** The learner's {@link Level}. Results up to 0.3.0 store none, so it is then derived from the agent's name. */
    public String levelOf(String agent) {
        return level.isEmpty() ? Level.of(agent, modelFree, false, true) : level;
    }

    public boolean failed() {
        return !error.isEmpty();
    }

    void write(Path file) {
        Json json = Json.document(FORMAT, VERSION)
                .put("exact", exact)
                .put("feasible", feasible)
                .put("verdict", verdict)
                .put("confirmed", confirmed)
                .put("throughput", throughput)
                .put("outage", outage)
                .put("steps", steps)
                .put("blackBox", modelFree)
                .put("level", level)
                .put("limitUse", limitUse)
                .put(
                        "usage",
                        new Json()
                                .put("fairness", usage.fairness())
                                .put("energyJoules", usage.energyJoules())
                                .put("starves", usage.starves())
                                .put("drops", usage.drops())
                                .put("onlyOutages", usage.onlyOutages())
                                .put("limited", usage.limited())
                                .put("delivered", usage.delivered())
                                .put("meanAge", usage.meanAge()))
                .put("figures", figures);
        if (goal.weighted()) {
            json.put(
                    "objective",
                    new Json()
                            .put("value", objective)
                            .put("lowest", goal.lowest())
                            .put("hasGains", goal.hasGains()));
        }
        AtomicFiles.write(file, json.toString());
    }

    public static JobResult read(Path file) {
        Node root = Documents.read(file);
        root.checkFormat(FORMAT, VERSION);
        Map<String, Double> figures = new LinkedHashMap<>();
        root.find("figures")
                .ifPresent(given -> given.fields().keySet().forEach(name -> figures.put(name, number(given, name))));
        Optional<Node> weighted = root.find("objective");
        return new JobResult(
                root.get("exact").flag(),
                root.get("feasible").flag(),
                verdict(root),
                root.get("confirmed").text(),
                weighted.map(given -> new Goal(
                                true,
                                given.get("lowest").number(),
                                given.get("hasGains").flag()))
                        .orElse(Goal.THROUGHPUT),
                weighted.map(given -> given.get("value"))
                        .orElseGet(() -> root.get("throughput"))
                        .number(),
                number(root, "throughput"),
                root.get("outage").numbers(),
                root.get("steps").wholeNumber(),
                "",
                root.find("blackBox").map(Node::flag).orElse(false),
                root.find("level").map(Node::text).orElse(""),
                number(root, "limitUse"),
                root.find("usage")
                        .map(usage -> new Summary.Usage(
                                number(usage, "fairness"),
                                number(usage, "energyJoules"),
                                usage.get("starves").flag(),
                                usage.find("drops").map(Node::flag).orElse(false),
                                usage.get("onlyOutages").flag(),
                                usage.find("limited").map(Node::flag).orElse(true),
                                number(usage, "delivered"),
                                number(usage, "meanAge")))
                        .orElse(Summary.Usage.NONE),
                figures);
    }

    private static double number(Node owner, String key) {
        return owner.find(key).map(Node::numberOrNaN).orElse(Double.NaN);
    }

    /** Results up to 0.3.0 hold neither a verdict nor intervals, so a simulated score of theirs is undecided. */
    private static LimitVerdict verdict(Node root) {
        List<String> names =
                Arrays.stream(LimitVerdict.values()).map(LimitVerdict::toString).toList();
        return root.find("verdict")
                .map(given -> LimitVerdict.valueOf(
                        given.choice("verdict", names).toUpperCase(Locale.ROOT).replace(' ', '_')))
                .orElse(
                        !root.get("exact").flag()
                                ? LimitVerdict.UNDECIDED
                                : root.get("feasible").flag() ? LimitVerdict.KEPT : LimitVerdict.BROKEN);
    }
}

package org.nomarl.experiments.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.Evaluation;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.models.internal.LimitVerdict;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.solver.Integration;

/** Formats scores and verdicts, so that every command words them alike. */
public final class Verdicts {
    private static final int LISTED_OUTAGES = 4;

    /** The verdict where every user has only a weight. */
    public static final String UNLIMITED = "none stated";

    private Verdicts() {}

    public static boolean isUnlimited(Problem problem) {
        return problem.isWeighted() && problem.statedLimits().length == 0;
    }

    /** Whether the scenario states one outage limit for each reliable user, and no other limit. */
    public static boolean limitsEachOutage(Problem problem) {
        return problem.limitsOnlyOutages()
                && problem.statedLimits().length == problem.limitCount()
                && !isUnlimited(problem);
    }

    /** The limits that charts trade against the objective: the stated ones on outages or, without any, on ages. */
    public static int[] traded(Problem problem) {
        int[] outages = stated(problem, Limit.Kind.OUTAGE);
        return outages.length > 0 ? outages : stated(problem, Limit.Kind.AGE);
    }

    /** The indices of the stated limits of one kind. */
    public static int[] stated(Problem problem, Limit.Kind kind) {
        return Arrays.stream(problem.statedLimits())
                .filter(at -> problem.limits().get(at).kind() == kind)
                .toArray();
    }

    /** Each stated limit's multiplier, per unit of the limit's own value. */
    public static double[] prices(Problem problem, double[] multipliers) {
        double[] all = new Lagrangian(multipliers).prices(problem);
        return Arrays.stream(problem.statedLimits())
                .filter(at -> at < all.length)
                .mapToDouble(at -> all[at])
                .toArray();
    }

    /** The share of all users' messages that are complete in time; NaN without traffic. */
    public static double delivered(Problem problem, Score score) {
        if (!problem.hasTraffic()) {
            return Double.NaN;
        }
        double[] messages = problem.reliableProcesses().stream()
                .mapToDouble(UserProcess::meanMessages)
                .toArray();
        return 1 - MathArrays.linearCombination(messages, score.outage()) / StatUtils.sum(messages);
    }

    /** Every mean age or, where there are many, their mean. */
    public static String ages(Score score) {
        return score.meanAges().length <= LISTED_OUTAGES
                ? Numbers.brief(score.meanAges())
                : Numbers.brief(StatUtils.mean(score.meanAges())) + " on average";
    }

    /** The worst verdict on any limit. */
    public static String ofLimits(Estimate estimate, Problem problem) {
        return isUnlimited(problem)
                ? UNLIMITED
                : LimitVerdict.worst(problem, estimate).toString();
    }

    /** Every outage or, where there are many, how close the worst comes to its limit. */
    public static String outages(Score score, Problem problem) {
        return score.outage().length <= LISTED_OUTAGES
                ? Numbers.brief(score.outage())
                : stated(problem, Limit.Kind.OUTAGE).length == 0
                        ? "worst " + Numbers.brief(StatUtils.max(score.outage()))
                        : "worst " + Numbers.brief(outageUse(score, problem)) + " × limit";
    }

    /** Lists a share for each reliable user or, with many users, the largest ratio of a share to its outage limit. */
    public static String shares(double[] shares, Problem problem) {
        return shares.length <= LISTED_OUTAGES
                ? Numbers.brief(shares)
                : "worst " + Numbers.brief(StatUtils.max(MathArrays.ebeDivide(shares, problem.maxOutages())))
                        + " × limit";
    }

    /** The largest ratio of a value to its limit among the {@link #traded} limits, in any zone. */
    public static double outageUse(Score score, Problem problem) {
        return Arrays.stream(traded(problem))
                .mapToDouble(at -> problem.limits().get(at).use(score.costs()[at]))
                .max()
                .orElse(0);
    }

    /** The fields that every command reports for a scored policy. */
    public static Json json(Evaluation evaluation, Problem problem) {
        Estimate estimate = evaluation.estimate();
        Json json = new Json()
                .put("exact", evaluation.exact())
                .put("feasible", estimate.score().keepsLimits(problem))
                .put("throughput", estimate.score().throughput())
                .put("outage", estimate.score().outage())
                .putAll(ScoreFigures.json(problem, estimate, new double[0]))
                .putAll(json(evaluation.integration()));
        evaluation
                .timing()
                .ifPresent(timing -> json.put("latency", List.of(timing.latency()))
                        .put("agesBySlot", List.of(timing.agesBySlot()))
                        .put("timingExact", timing.exact()));
        return evaluation.exact()
                ? json
                : json.put("throughputInterval", estimate.throughputInterval())
                        .put("objectiveInterval", estimate.objectiveInterval())
                        .put("outageIntervals", estimate.outageIntervals())
                        .put("meanAgeIntervals", ageIntervals(problem, estimate));
    }

    /** Each status user's interval for its mean age. */
    public static List<double[]> ageIntervals(Problem problem, Estimate estimate) {
        return IntStream.range(0, problem.limits().size())
                .filter(at -> problem.limits().get(at).kind() == Limit.Kind.AGE)
                .mapToObj(at -> ScoreFigures.interval(
                        problem.limits().get(at), estimate.costIntervals().get(at)))
                .toList();
    }

    static Json json(Integration integration) {
        return integration.equals(Integration.NONE)
                ? new Json()
                : new Json()
                        .put("law", integration.method().name().toLowerCase(Locale.ROOT))
                        .put("lawError", integration.error());
    }

    /** Says how an uplink's error probabilities were computed, and how accurately. Empty if they are exact. */
    public static Optional<String> text(Integration integration) {
        return Optional.of(integration)
                .filter(how -> !how.equals(Integration.NONE))
                .map(how -> how.method().name().toLowerCase(Locale.ROOT) + ", each probability to about "
                        + Numbers.exact(Double.parseDouble(String.format(Locale.ROOT, "%.0e", how.error()))));
    }

    /** The columns that {@code results.csv} has beside the outages. */
    public static Map<String, Double> figures(Problem problem, Score score) {
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("fairness", score.fairness());
        figures.put("energy_joules", score.energyJoules());
        int[] users = ScoreFigures.throughputUsers(problem);
        IntStream.range(0, users.length)
                .forEach(at -> figures.put(
                        "throughput_" + users[at],
                        at < score.throughputs().length ? score.throughputs()[at] : Double.NaN));
        IntStream.range(0, score.costs().length)
                .filter(at -> problem.limits().get(at).zone() != Limit.NONE
                        || problem.limits().get(at).kind() == Limit.Kind.AGE)
                .forEach(at -> figures.put(problem.limits().get(at).column(), score.values(problem)[at]));
        problem.reliableProcesses()
                .forEach(process -> figures.put(
                        "unserved_" + (process.user() + 1),
                        process.index() < score.unserved().length ? score.unserved()[process.index()] : Double.NaN));
        if (problem.hasTraffic()) {
            figures.put("delivered_share", delivered(problem, score));
        }
        return figures;
    }

    /** One line on the methods whose policies drop payloads on purpose; empty if there are none. */
    public static Optional<String> dropping(Stream<String> methods, boolean traffic, String remedy) {
        List<String> names =
                methods.filter(name -> !name.equals("random")).distinct().toList();
        return Optional.of(names)
                .filter(some -> !some.isEmpty())
                .map(some -> "Payloads are dropped on purpose by " + String.join(", ", some)
                        + (traffic
                                ? ": some of a reliable user's messages are never sent"
                                : ": in some episodes a reliable user is sent nothing at all")
                        + ", which counts in its outage; "
                        + remedy + ".");
    }
}

package org.nomarl.experiments.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.agents.CurvePoint;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.comparison.Entry;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/** Charts a learner's policy at each step, its best mixture so far, and each round's outage and multipliers. */
final class LearningCurves {
    private static final int POINTS = 120;
    private static final double LEAST_GAP = 0.01;
    private static final String BANDS = " Lines are means, and bands span the seeds.";

    /** A step function over a run's steps: each value holds until the next one. */
    private record Trace(double[] steps, double[] values) {
        double at(double step) {
            int place = Arrays.binarySearch(steps, step);
            int latest = place < 0 ? -place - 2 : place;
            return latest < 0 ? Double.NaN : values[latest];
        }
    }

    private final Problem problem;
    private final Map<String, List<Entry>> learners;
    private final double unit;
    private final Axis stepAxis;

    private LearningCurves(Findings findings) {
        problem = findings.problem();
        learners = Findings.byMethod(findings.entries().stream()
                .filter(entry -> entry.learning()
                        .filter(learning -> !learning.curve().isEmpty())
                        .isPresent())
                .toList());
        DoubleSummaryStatistics ends = learners.values().stream()
                .mapToDouble(runs -> runs.stream()
                        .flatMap(run -> learning(run).curve().stream())
                        .mapToLong(CurvePoint::steps)
                        .max()
                        .orElseThrow())
                .summaryStatistics();
        unit = ends.getMax() >= 1e6 ? 1e6 : 1e3;
        stepAxis = new Axis(
                "steps (" + (unit == 1e6 ? "millions" : "thousands") + " of slots simulated)",
                ends.getMax() > 5 * ends.getMin(),
                false,
                List.of());
    }

    static List<Figure> of(Findings findings) {
        LearningCurves curves = new LearningCurves(findings);
        if (curves.learners.isEmpty()) {
            return List.of();
        }
        Problem problem = findings.problem();
        boolean scored = curves.learners.values().stream()
                .flatMap(List::stream)
                .noneMatch(run -> learning(run).snapshots().isEmpty());
        Function<Entry, Trace> best = run -> curves.bestSoFar(
                scored
                        ? learning(run).snapshots()
                        : learning(run).curve().stream()
                                .map(point -> new Entry.Snapshot(point.steps(), point.estimate()))
                                .toList());
        Goal goal = findings.goal();
        Figure objective = curves.chart(
                        Axis.linear(Labels.objective(goal) + ", best so far" + (scored ? " on the true channel" : "")),
                        best)
                .markY("optimum", findings.yardstick().optimum())
                .markY("upper bound", findings.yardstick().bound())
                .figure(
                        "curve-" + goal.name(),
                        "The best mixture so far, "
                                + (scored ? "scored on the true channel" : "by the learner's own estimates"),
                        (goal.weighted() ? "The best objective" : "The most throughput")
                                + " of any mixture of the greedy policies so far that keeps the limits; "
                                + (goal.lowest() < 0 ? goal.lowestText() : "0") + " until one does. "
                                + (scored
                                        ? "Policies are scored on the true channel, by simulation where that cannot be exact; an outage within sampling error of its limit then counts as on it, and the excess is charged at λ."
                                        : "Policies are scored by the learner's own estimates, which can flatter them.")
                                + " Confirmation takes further steps, and a margin under the limit."
                                + curves.ofOwnLearners() + BANDS);
        List<Figure> figures = new ArrayList<>(List.of(curves.asItStood(findings), objective));
        if (findings.yardstick().measures()) {
            figures.add(curves.gap(findings.yardstick(), best));
        }
        int[] traded = Verdicts.traded(problem);
        if (traded.length == 0) {
            return figures;
        }
        double optimal = findings.entries().stream()
                .filter(entry -> entry.method().equals(Method.OPTIMAL))
                .mapToDouble(entry -> curves.price(entry.multipliers()))
                .findFirst()
                .orElse(Double.NaN);
        Collections.addAll(
                figures,
                curves.chart(
                                Axis.log(Labels.outageTitle(problem)),
                                run -> raw(
                                        run,
                                        point -> Math.max(
                                                Labels.limit(problem) / 100, Labels.outage(point.estimate(), problem))))
                        .markY("limit", Labels.limit(problem))
                        .figure(
                                "curve-outage",
                                "Each round's " + Labels.traded(problem),
                                "The learner's own estimate for each round's greedy policy, which jumps across the limit as λ passes its optimum. Values under a hundredth of the limit are drawn there."
                                        + BANDS),
                curves.chart(
                                curves.multiplierAxis(optimal),
                                run -> raw(run, point -> curves.price(point.multipliers())))
                        .markY("optimal λ", optimal)
                        .figure(
                                "curve-lambda",
                                "Each round's multiplier",
                                (curves.tradedUsers() > 1
                                                ? "The mean of the "
                                                        + (Labels.tradesAges(problem) ? "status" : "reliable")
                                                        + " users' multipliers."
                                                : Labels.tradesAges(problem)
                                                        ? "The price of a slot of mean age."
                                                        : "The price of an outage.")
                                        + BANDS));
        return figures;
    }

    private Figure asItStood(Findings findings) {
        boolean scored = learners.values().stream()
                .flatMap(List::stream)
                .noneMatch(run -> learning(run).objectives().isEmpty());
        return chart(
                        Axis.linear(stepAxis.label()),
                        Axis.linear(Labels.objective(findings.goal())),
                        run -> scored
                                ? new Trace(
                                        learning(run).objectives().stream()
                                                .mapToDouble(point -> point[0])
                                                .toArray(),
                                        learning(run).objectives().stream()
                                                .mapToDouble(point -> point[1])
                                                .toArray())
                                : raw(run, point -> point.estimate().objective()))
                .markY("optimum", findings.yardstick().optimum())
                .markY("upper bound", findings.yardstick().bound())
                .figure(
                        "curve-policy",
                        "Learning curve: the policy at each step",
                        (scored
                                        ? "The greedy policy as it stood, scored on the true channel. At step 0, a learner plays at random."
                                        : "The greedy policy as it stood, by the learner's own estimate.")
                                + " A policy can pass the optimum only by breaking a limit." + ofOwnLearners() + BANDS);
    }

    private String ofOwnLearners() {
        return learners.values().stream()
                        .anyMatch(runs -> learning(runs.get(0)).level().equals(Level.USER_DEFINED))
                ? " For a user-defined learner, each point is instead the mean of the episodes that it played, exploration included."
                : "";
    }

    private Figure gap(Yardstick yardstick, Function<Entry, Trace> best) {
        Goal goal = yardstick.goal();
        String unit = goal.isMixed() ? "" : "%";
        return chart(
                        Axis.log("gap to the " + yardstick.name() + (goal.isMixed() ? "" : " (%)")),
                        best.andThen(trace -> new Trace(
                                trace.steps(),
                                Arrays.stream(trace.values())
                                        .map(value -> Math.max(
                                                LEAST_GAP,
                                                goal.isMixed()
                                                        ? yardstick.objective() - value
                                                        : 100 * (1 - goal.share(value, true, yardstick.objective()))))
                                        .toArray())))
                .figure(
                        "curve-gap",
                        "The gap to the " + yardstick.name(),
                        "What the best mixture so far falls short by. Gaps under " + Numbers.exact(LEAST_GAP) + unit
                                + " are drawn there." + BANDS);
    }

    /** The mean multiplier of the users with {@link Verdicts#traded} limits. A user's is the sum over its zones. */
    private double price(double[] multipliers) {
        double[] prices = new Lagrangian(multipliers).prices(problem);
        return prices.length == 0
                ? Double.NaN
                : Arrays.stream(Verdicts.traded(problem))
                                .mapToDouble(at -> prices[at])
                                .sum()
                        / (double) tradedUsers();
    }

    private long tradedUsers() {
        return Arrays.stream(Verdicts.traded(problem))
                .map(at -> problem.limits().get(at).user())
                .distinct()
                .count();
    }

    private static Entry.Learning learning(Entry run) {
        return run.learning().orElseThrow();
    }

    private Axis multiplierAxis(double optimal) {
        double highest = learners.values().stream()
                .flatMap(List::stream)
                .flatMapToDouble(run -> Arrays.stream(
                        raw(run, point -> price(point.multipliers())).values()))
                .max()
                .orElse(0);
        return highest > 20 * (Double.isNaN(optimal) ? 50 : Math.max(1, optimal))
                ? Axis.log(Labels.multiplier(problem))
                : Axis.linear(Labels.multiplier(problem));
    }

    private Trace bestSoFar(List<Entry.Snapshot> snapshots) {
        MixtureProgram program = new MixtureProgram(problem.limitBounds());
        List<Score> scores = new ArrayList<>();
        NavigableMap<Long, Double> best = new TreeMap<>();
        for (Entry.Snapshot snapshot : snapshots.stream()
                .sorted(Comparator.comparingLong(Entry.Snapshot::steps))
                .toList()) {
            scores.add(snapshot.score());
            program.add(snapshot.score());
            MixtureProgram.Weighting weighting = program.solve();
            best.put(
                    snapshot.steps(),
                    weighting.feasible()
                            ? Score.mix(scores, weighting.weights()).objective()
                            : Goal.of(problem).lowest());
        }
        return new Trace(
                best.keySet().stream().mapToDouble(steps -> steps).toArray(),
                best.values().stream().mapToDouble(value -> value).toArray());
    }

    private static Trace raw(Entry run, ToDoubleFunction<CurvePoint> figure) {
        List<CurvePoint> search =
                learning(run).curve().stream().filter(CurvePoint::searching).toList();
        return new Trace(
                search.stream().mapToDouble(CurvePoint::steps).toArray(),
                search.stream().mapToDouble(figure).toArray());
    }

    private Chart chart(Axis vertical, Function<Entry, Trace> figure) {
        return chart(stepAxis, vertical, figure);
    }

    /** Charts each method's mean over its seeds. A seed counts only up to the last step that it has reached. */
    private Chart chart(Axis horizontal, Axis vertical, Function<Entry, Trace> figure) {
        Chart chart = new Chart(horizontal, vertical);
        learners.forEach((method, runs) -> {
            List<Trace> traces = runs.stream()
                    .map(figure)
                    .filter(trace -> trace.steps().length > 0)
                    .toList();
            double[] steps = traces.stream()
                    .map(Trace::steps)
                    .max(Comparator.comparingInt(own -> own.length))
                    .orElse(new double[0]);
            chart.add(
                    runs.get(0).label(),
                    Series.Style.CURVE,
                    Labels.appearance(method),
                    IntStream.range(0, steps.length)
                            .filter(at -> at % (1 + steps.length / (2 * POINTS)) == 0 || at == steps.length - 1)
                            .mapToObj(at -> Labels.overSeeds(
                                    steps[at] / unit,
                                    traces.stream()
                                            .filter(trace -> trace.steps()[trace.steps().length - 1] >= steps[at])
                                            .mapToDouble(trace -> trace.at(steps[at]))
                                            .filter(value -> !Double.isNaN(value))
                                            .toArray()))
                            .toList());
        });
        return chart;
    }
}

package org.nomarl.experiments.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.chart.Appearance;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.experiments.internal.study.Placements;
import org.nomarl.models.Score;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** The three figures of Guo and Liao (2022), with the true optimum added beside their bisection. */
public final class PaperFigures {
    private record Order(String name, ActionFilter filter, Appearance appearance) {}

    /** Throughputs of one placement under one limit and order; 0 where the limit cannot be met. */
    private record Placed(boolean feasible, double optimal, double bisection) {}

    private static final List<Order> ORDERS = List.of(
            new Order("free order", ActionFilter.all(), Labels.appearance(Method.OPTIMAL)),
            new Order("1>2 only", ActionFilter.order(List.of(0, 1)), Labels.appearance("order-1>2")),
            new Order("2>1 only", ActionFilter.order(List.of(1, 0)), Labels.appearance("order-2>1")));
    private static final double[] LIMITS = {0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1};
    private static final String COUNTING =
            Summary.rule(Goal.THROUGHPUT.lowestText()) + " The table gives the share that was feasible.";

    private final Scenario paper = Scenarios.example("paper");
    private final Table means =
            new Table("outage limit", "order", "optimal", "± standard error", "bisection", "feasible");
    private final List<Json> results = new ArrayList<>();
    private final Page page = new Page("Guo and Liao (2022), reproduced");

    /** Computes the figures. The third is a mean over {@code placements} random placements. */
    public PaperFigures(int placements, long seed, int threads) {
        page.paragraph(
                "\"Dynamic Power and Rate Allocation for NOMA Based Vehicle-to-Infrastructure Communications\". All figures are exact for their placements. "
                        + "Bisection is the paper's method; the optimum mixes two of its policies, and so uses the whole outage allowance.");
        page.figure(dualFunction())
                .figure(region())
                .figure(placements(placements, seed, threads))
                .table("means", means);
    }

    public String text() {
        return means.text() + "\n" + COUNTING;
    }

    public List<Json> results() {
        return results;
    }

    /** Returns the page's file. */
    public Path write(Path folder) {
        return page.write(folder);
    }

    private Figure dualFunction() {
        Chart chart = new Chart(
                Axis.linear("multiplier λ (packets per outage)"), Axis.linear("dual function (packets per episode)"));
        for (Order order : ORDERS) {
            ExactSolver solver = new ExactSolver(paper, order.filter());
            chart.add(
                    order.name(),
                    Series.Style.LINE,
                    order.appearance(),
                    IntStream.rangeClosed(0, 200)
                            .mapToObj(step -> new Series.Point(
                                    step / 2.0,
                                    solver.scoreAt(step / 2.0).lagrangian(paper.problem(), new double[] {step / 2.0})))
                            .toList());
            Solution optimum = solver.optimal();
            chart.add(
                    order.name() + ": optimum",
                    Series.Style.MARKERS,
                    order.appearance(),
                    List.of(new Series.Point(
                            optimum.multipliers()[0], optimum.score().throughput())));
            Solution bisection = solver.bisection();
            chart.add(
                    order.name() + ": bisection",
                    Series.Style.MARKERS,
                    new Appearance(order.appearance().index(), 1),
                    List.of(new Series.Point(
                            bisection.multipliers()[0], bisection.score().throughput())));
        }
        return chart.figure(
                "figure-1",
                "Figure 1: the dual function",
                "The best Lagrangian at each multiplier, on the example \"paper\". Its minimum is the optimum; bisection finds the same λ but returns less throughput.");
    }

    private Figure region() {
        Chart chart = new Chart(Axis.log(Labels.OUTAGE), Axis.linear(Labels.THROUGHPUT))
                .markX("limit", paper.problem().limits().get(0).bound());
        for (Order order : ORDERS) {
            ExactSolver solver = new ExactSolver(paper, order.filter());
            List<Series.Point> corners = IntStream.rangeClosed(-100, 400)
                    .mapToObj(step -> point(solver.scoreAt(Math.pow(10, step / 100.0))))
                    .distinct()
                    .toList();
            chart.add(
                    order.name() + ": mixtures",
                    Series.Style.LINE,
                    order.appearance(),
                    FrontierCharts.mixtures(corners, 20));
            chart.add(order.name() + ": policies", Series.Style.MARKERS, order.appearance(), corners);
        }
        return chart.figure(
                "figure-2",
                "Figure 2: the performance region",
                "Markers are the paper's policies as λ runs from 0 to ∞, and bisection returns the last one left of the limit. The optimum lies where a line crosses the limit.");
    }

    private static Series.Point point(Score score) {
        return new Series.Point(score.costs()[0], score.throughput());
    }

    private Figure placements(int count, long seed, int threads) {
        Scenario road = Scenarios.example("road");
        List<Scenario> placed = IntStream.range(0, count)
                .mapToObj(placement -> road.withGains(Arrays.stream(Placements.PAPER.distances(seed, placement, 2))
                        .map(metres -> 1e-3 / (metres * metres))
                        .toArray()))
                .toList();
        Chart chart = new Chart(Axis.log("outage limit δ"), Axis.linear(Labels.THROUGHPUT));
        for (Order order : ORDERS) {
            List<Series.Point> optimal = new ArrayList<>();
            List<Series.Point> bisection = new ArrayList<>();
            for (double limit : LIMITS) {
                List<Placed> solved = Parallel.map(
                        placed,
                        threads,
                        scenario -> solve(new ExactSolver(scenario.withMaxOutages(limit), order.filter())));
                SummaryStatistics best = new SummaryStatistics();
                solved.forEach(one -> best.addValue(one.optimal()));
                double error = best.getStandardDeviation() / Math.sqrt(count);
                double bisected =
                        solved.stream().mapToDouble(Placed::bisection).average().orElseThrow();
                long unreachable =
                        solved.stream().filter(one -> !one.feasible()).count();
                optimal.add(new Series.Point(limit, best.getMean(), best.getMean() - error, best.getMean() + error));
                bisection.add(new Series.Point(limit, bisected));
                means.add(
                        Numbers.exact(limit),
                        order.name(),
                        Numbers.fixed(best.getMean(), 3),
                        Numbers.fixed(error, 3),
                        Numbers.fixed(bisected, 3),
                        Numbers.percent(1 - (double) unreachable / count));
                results.add(new Json()
                        .put("maxOutage", limit)
                        .put("order", order.name())
                        .put("optimal", best.getMean())
                        .put("standardError", error)
                        .put("bisection", bisected)
                        .put("unreachable", unreachable));
            }
            chart.add(order.name() + ": optimum", Series.Style.MARKED_LINE, order.appearance(), optimal)
                    .add(
                            order.name() + ": bisection",
                            Series.Style.MARKED_LINE,
                            new Appearance(order.appearance().index(), 3),
                            bisection);
        }
        return chart.figure(
                "figure-3",
                "Figure 3: mean throughput against the limit",
                "The example \"road\" over " + count
                        + " placements, with both distances uniform in 10–100 m and a gain of 0.001/d². Bars are standard errors. "
                        + COUNTING);
    }

    private static Placed solve(ExactSolver solver) {
        Solution optimum = solver.optimal();
        return optimum.feasible()
                ? new Placed(
                        true,
                        optimum.score().throughput(),
                        solver.bisection().score().throughput())
                : new Placed(false, 0, 0);
    }
}

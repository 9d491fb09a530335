package org.nomarl.experiments.internal.report;

import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Chart;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.comparison.Delays;
import org.nomarl.experiments.internal.comparison.Findings;

/** Charts the distribution of each reliable user's latency, and each status user's age in each slot. */
final class DelayCharts {
    /** The most charts of one kind. Beyond that, users share a chart. */
    private static final int MOST_CHARTS = 6;

    /** The most points of a latency curve that each get a marker. */
    private static final int MOST_MARKERS = 20;

    private final Problem problem;
    private final List<Delays> runs;

    private DelayCharts(Findings findings) {
        problem = findings.problem();
        runs = findings.delays();
    }

    static List<Figure> of(Findings findings) {
        return findings.delays().isEmpty() ? List.of() : new DelayCharts(findings).figures();
    }

    private List<Figure> figures() {
        List<UserProcess> status = problem.processes()
                .subList(problem.limitCount(), problem.processes().size());
        List<UserProcess> reliable = problem.reliableProcesses().stream()
                .filter(process -> process.packets() > 0)
                .toList();
        return Stream.concat(
                        groups(reliable, this::deadline).stream().map(this::latency),
                        groups(status, process -> user(process).maxMeanAge()).stream()
                                .map(this::age))
                .toList();
    }

    /** Each user alone if there are few; otherwise those that are alike together, or else all together. */
    private static List<List<UserProcess>> groups(List<UserProcess> users, ToDoubleFunction<UserProcess> likeness) {
        Collection<List<UserProcess>> groups = users.stream()
                .collect(Collectors.groupingBy(
                        process -> users.size() <= MOST_CHARTS ? process.user() : likeness.applyAsDouble(process),
                        TreeMap::new,
                        Collectors.toList()))
                .values();
        return groups.size() <= MOST_CHARTS ? List.copyOf(groups) : List.of(users);
    }

    private User user(UserProcess process) {
        return problem.users().get(process.user());
    }

    private int deadline(UserProcess process) {
        return process.deadline(problem.slots());
    }

    private Figure latency(List<UserProcess> group) {
        IntSummaryStatistics deadlines = group.stream().mapToInt(this::deadline).summaryStatistics();
        boolean alike = deadlines.getMin() == deadlines.getMax();
        String whose = group.size() == 1
                ? name(group)
                : group.size() + " users" + (alike ? " with deadline " + deadlines.getMax() : "");
        Chart chart = chart(
                        Axis.counting("latency (slots), " + whose),
                        Axis.linear("share of messages complete"),
                        group,
                        deadlines.getMax(),
                        deadlines.getMax() <= MOST_MARKERS ? Series.Style.MARKED_LINE : Series.Style.CURVE)
                .spanning(0, 1)
                .markX(alike ? "deadline" : "longest deadline", deadlines.getMax());
        if (group.stream().allMatch(process -> user(process).maxOutage() < 1)) {
            double outage = mean(group, process -> user(process).maxOutage());
            chart.markY(limitName(group, User::maxOutage) + " (outage " + Numbers.brief(outage) + ")", 1 - outage);
        }
        return chart.figure(
                "latency-"
                        + (group.size() == 1 ? "user-" + (group.get(0).user() + 1) : "deadline-" + deadlines.getMax()),
                "Latency: " + whose,
                "The share of messages that are complete within this many slots, counting that of their arrival. What is missing at the deadline is the outage. "
                        + basis(group));
    }

    private Figure age(List<UserProcess> group) {
        double limit = mean(group, process -> user(process).maxMeanAge());
        String whose = group.size() == 1 ? name(group) : group.size() + " users";
        Chart chart = chart(
                Axis.counting("slot"),
                Axis.linear("mean age (slots), " + whose),
                group,
                problem.slots(),
                Series.Style.CURVE);
        if (Double.isFinite(limit)) {
            chart.markY(limitName(group, User::maxMeanAge) + " on the average", limit);
        }
        return chart.figure(
                "age-" + (group.size() == 1 ? "user-" : "from-user-")
                        + (group.get(0).user() + 1),
                "Age of information: " + whose,
                "The age in each slot, as a mean over episodes. "
                        + (Double.isFinite(limit)
                                ? "The limit applies to a curve's average, so single slots may pass it. "
                                : "")
                        + basis(group));
    }

    private static String name(List<UserProcess> group) {
        return (group.size() == 1 ? "user " : "users ")
                + group.stream()
                        .map(process -> String.valueOf(process.user() + 1))
                        .collect(Collectors.joining(", "));
    }

    private String limitName(List<UserProcess> group, ToDoubleFunction<User> limit) {
        return group.stream().map(this::user).mapToDouble(limit).distinct().count() == 1 ? "limit" : "mean limit";
    }

    private String basis(List<UserProcess> group) {
        return (group.size() == 1 ? "" : "The chart pools " + name(group) + ". ")
                + (runs.stream().allMatch(Delays::exact)
                        ? "The curves are exact"
                        : runs.stream().anyMatch(Delays::exact)
                                ? "Some curves are simulated or numerical"
                                : "The curves are simulated or numerical")
                + ", and bars or bands span the seeds.";
    }

    /** A mean over users, in which a reliable user counts as often as it has messages. */
    private static double mean(List<UserProcess> group, ToDoubleFunction<UserProcess> figure) {
        ToDoubleFunction<UserProcess> weight = process -> process.meanMessages() > 0 ? process.meanMessages() : 1;
        return group.stream()
                        .mapToDouble(process -> weight.applyAsDouble(process) * figure.applyAsDouble(process))
                        .sum()
                / group.stream().mapToDouble(weight).sum();
    }

    /** A curve for each method. A user's share stays as it is after its own deadline. */
    private Chart chart(Axis across, Axis up, List<UserProcess> group, int length, Series.Style style) {
        Chart chart = new Chart(across, up);
        runs.stream()
                .collect(Collectors.groupingBy(Delays::method, LinkedHashMap::new, Collectors.toList()))
                .forEach((method, seeds) -> chart.add(
                        seeds.get(0).label(),
                        style,
                        Labels.appearance(method),
                        IntStream.rangeClosed(1, length)
                                .mapToObj(slots -> Labels.overSeeds(
                                        slots,
                                        seeds.stream()
                                                .mapToDouble(run -> mean(
                                                        group,
                                                        process -> run.of(process)[
                                                                Math.min(slots, deadline(process)) - 1]))
                                                .toArray()))
                                .toList()));
        return chart;
    }
}

package org.nomarl.experiments.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.experiments.Timing;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.LimitVerdict;
import org.nomarl.models.internal.ScoreFigures;

/** The rows in which commands show one policy's score. */
public final class ScoreTable {
    private static final int MOST_ROWS = 12;

    private static final int LISTED_USERS = 8;
    private static final int LISTED_LATENCIES = 8;

    private ScoreTable() {}

    /** Adds a row for each stated limit, with any interval. Beyond {@code MOST_ROWS}, only the worst limits get rows. */
    public static void addLimits(Table table, Problem problem, Estimate estimate) {
        List<LimitVerdict> verdicts = LimitVerdict.of(problem, estimate);
        int stated = problem.statedLimits().length;
        int[] shown = Arrays.stream(problem.statedLimits())
                .boxed()
                .sorted(Comparator.<Integer, LimitVerdict>comparing(verdicts::get)
                        .thenComparingDouble(at ->
                                problem.limits().get(at).use(estimate.score().costs()[at]))
                        .reversed())
                .limit(stated > MOST_ROWS ? MOST_ROWS / 2 : MOST_ROWS)
                .mapToInt(at -> at)
                .sorted()
                .toArray();
        for (int at : shown) {
            Limit limit = problem.limits().get(at);
            double[] ends =
                    ScoreFigures.interval(limit, estimate.costIntervals().get(at));
            table.add(
                    label(limit),
                    Numbers.brief(limit.value(estimate.score().costs()[at]))
                            + (ends[0] == ends[1] ? "" : " [" + Numbers.brief(ends) + "]")
                            + " against " + limit.statedText()
                            + (stated > 1 && verdicts.get(at) != LimitVerdict.KEPT ? ": " + verdicts.get(at) : ""));
        }
        if (shown.length < stated) {
            table.add((stated - shown.length) + " more limits", "none is nearer to breaking; --json lists them all");
        }
    }

    /** "user 1's outage" becomes "outage of user 1", so that the rows begin alike. */
    static String label(Limit limit) {
        return limit.name().replaceFirst("(.+)'s (mean age|\\w+)", "$2 of $1").replaceFirst("^the ", "");
    }

    /** Adds a row of outages or ages, if a user who has only a weight would otherwise have none. */
    private static void addUnstated(Table table, Problem problem, Limit.Kind kind, String label, double[] values) {
        List<Integer> users = problem.limits().stream()
                .filter(limit -> limit.kind() == kind)
                .map(limit -> limit.user() + 1)
                .distinct()
                .toList();
        boolean unstated = problem.limits().stream().anyMatch(limit -> limit.kind() == kind && !limit.isStated());
        // Among many limits, the ages may have lost their rows to limits that are nearer to breaking.
        boolean crowdedOut = kind == Limit.Kind.AGE && problem.statedLimits().length > MOST_ROWS;
        if (values.length > 0 && (unstated || crowdedOut)) {
            table.add(
                    label,
                    values.length > LISTED_USERS
                            ? Numbers.brief(StatUtils.min(values)) + " to " + Numbers.brief(StatUtils.max(values))
                                    + " (" + values.length + " users)"
                            : Numbers.brief(values) + (values.length == 1 ? " (user " : " (users ")
                                    + users.stream().map(String::valueOf).collect(Collectors.joining(", ")) + ")");
        }
    }

    /** Adds rows for a score's other figures, where they matter and no limit's row shows them. */
    public static void addUsage(Table table, Problem problem, Score score) {
        addUnstated(table, problem, Limit.Kind.OUTAGE, "outage", score.outage());
        addUnstated(table, problem, Limit.Kind.AGE, "mean age", problem.meanAges(score.costs()));
        if (problem.isWeighted() && problem.hasTraffic()) {
            table.add("delivered", Numbers.percent(Verdicts.delivered(problem, score)) + " of all messages");
        }
        if (problem.isWeighted() && score.throughputs().length > 0) {
            table.add("throughput", Goal.THROUGHPUT.perEpisode(Numbers.fixed(score.throughput(), 4)));
        }
        if (!Dropping.materiallyDropped(problem, score).isEmpty()) {
            table.add(
                    "unserved",
                    Verdicts.shares(score.unserved(), problem) + " (dropped on purpose, and part of the outage)");
        }
        if (ScoreFigures.fairnessMatters(problem) && score.throughputs().length > 0) {
            table.add(
                    "by user",
                    Arrays.stream(score.throughputs())
                                    .mapToObj(packets -> Numbers.fixed(packets, 3))
                                    .collect(Collectors.joining(", "))
                            + " (users "
                            + Arrays.stream(ScoreFigures.throughputUsers(problem))
                                    .mapToObj(String::valueOf)
                                    .collect(Collectors.joining(", "))
                            + ")");
            table.add(
                    "fairness",
                    Numbers.fixed(score.fairness(), 3) + " (Jain's index)"
                            + ScoreFigures.starvation(problem, score)
                                    .map(note -> ". " + note)
                                    .orElse(""));
        }
        if (ScoreFigures.energyMatters(problem)
                && !problem.band().limitsEnergy()
                && !Double.isNaN(score.energyJoules())) {
            table.add("energy", Numbers.brief(score.energyJoules()) + " J per episode");
        }
    }

    /** Adds a row of latencies for each user who has traffic. A long deadline is shown at evenly spaced slots. */
    public static void addLatency(Table table, Problem problem, Timing timing) {
        List<UserProcess> queues = problem.reliableProcesses().stream()
                .filter(UserProcess::evolves)
                .toList();
        for (UserProcess queue : queues.subList(0, Math.min(LISTED_USERS, queues.size()))) {
            double[] shares = timing.latency()[queue.index()];
            int step = (shares.length - 1) / LISTED_LATENCIES + 1;
            List<Integer> slots = IntStream.rangeClosed(1, shares.length)
                    .filter(within -> (shares.length - within) % step == 0)
                    .boxed()
                    .toList();
            table.add(
                    "latency of user " + (queue.user() + 1),
                    (timing.exact() ? "" : "~")
                            + slots.stream()
                                    .map(within -> Numbers.percent(shares[within - 1]))
                                    .collect(Collectors.joining(", "))
                            + " of its messages within "
                            + slots.stream().map(String::valueOf).collect(Collectors.joining(", "))
                            + (shares.length == 1 ? " slot" : " slots"));
        }
        if (queues.size() > LISTED_USERS) {
            table.add((queues.size() - LISTED_USERS) + " more latencies", "--json lists them all");
        }
    }
}

package org.nomarl.experiments.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.DistanceBand;
import org.nomarl.experiments.Evaluator;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** A policy's score by distance, as a table and as JSON. */
public record DistanceTable(Problem problem, List<DistanceBand> bands) {
    private static final double FAR_ABOVE = 3;

    public DistanceTable {
        problem = problem.withUsers((user, demands) -> demands.withZones(Zones.NONE));
    }

    /** Scores by distance on half of {@code episodes}, the number that the overall score takes. */
    public static DistanceTable of(Scenario scenario, Mixture policy, long episodes, long seed) {
        return new DistanceTable(
                scenario.problem(), Evaluator.byDistance(scenario, policy, Math.max(2, episodes / 2), seed));
    }

    private static String place(DistanceBand band) {
        return edge(band.from())
                + (band.from() == band.to() ? "" : " to " + edge(band.to()))
                + (band.ofDistance() ? " m" : " dB");
    }

    /** Formats a band's edge. An edge at 0 dB is computed as a sum, so its rounding error is removed. */
    private static String edge(double value) {
        return Numbers.brief(Math.abs(value) < 1e-9 ? 0 : value);
    }

    public Table table() {
        Table table = new Table(
                new ArrayList<>(List.of(
                        "user", "placed at", "episodes", Goal.of(problem).name(), "its outage")),
                new ArrayList<>());
        boolean ages =
                bands.stream().anyMatch(band -> problem.users().get(band.user()).status());
        if (ages) {
            table.header().add("its mean age");
        }
        for (DistanceBand band : bands) {
            User user = problem.users().get(band.user());
            Score score = band.evaluation().score();
            int process = problem.processOfUser(band.user());
            String own = process < 0 ? "-" : Numbers.brief(score.values(problem)[process]);
            List<Object> row = List.of(
                    band.user() + 1,
                    place(band),
                    Numbers.percent(band.share()),
                    Numbers.fixed(score.objective(), 3),
                    user.reliable() ? own : "-",
                    user.status() ? own : "-");
            table.rows().add(row.subList(0, table.header().size()));
        }
        return table;
    }

    public Json addTo(Json result) {
        return bands.isEmpty() ? result : result.put("byDistance", json());
    }

    private List<Json> json() {
        return bands.stream()
                .map(band -> new Json()
                        .put("user", band.user() + 1)
                        .put(band.ofDistance() ? "distanceMeters" : "meanSnrDb", new double[] {band.from(), band.to()})
                        .put("share", band.share())
                        .putAll(Verdicts.json(band.evaluation(), problem)))
                .toList();
    }

    /** A warning for each reliable user whose outage in some band is clearly over {@code FAR_ABOVE} × its limit. */
    public List<String> warnings() {
        return problem.reliableProcesses().stream()
                .flatMap(process -> warning(process).stream())
                .toList();
    }

    private Optional<String> warning(UserProcess process) {
        int at = process.index();
        Limit limit = problem.limits().get(at);
        ToDoubleFunction<DistanceBand> outage =
                band -> band.evaluation().score().outage()[at];
        return bands.stream()
                .filter(band -> band.user() == process.user()
                        && band.evaluation().estimate().outageIntervals().get(at)[0] > FAR_ABOVE * limit.stated())
                .max(Comparator.comparingDouble(outage))
                .map(band -> "limits hold on average over placements, and at " + place(band) + " " + limit.name()
                        + " is " + Numbers.brief(outage.applyAsDouble(band)) + " against a limit of "
                        + Numbers.exact(limit.stated()) + "; zonesMeters can make it hold there");
    }
}

package org.nomarl.experiments.internal;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.DistanceBand;
import org.nomarl.models.Score;

/** A policy's score by distance, for people and for programs. */
public record DistanceTable(Problem problem, List<DistanceBand> bands) {
    private static final double FAR_ABOVE = 3;

    private static String place(DistanceBand band) {
        return Numbers.brief(band.from())
                + (band.from() == band.to() ? "" : " to " + Numbers.brief(band.to()))
                + (band.ofDistance() ? " m" : " dB");
    }

    public Table table() {
        Table table = new Table("user", "placed at", "episodes", "throughput", "its outage");
        for (DistanceBand band : bands) {
            int limit = problem.limitOfUser(band.user());
            Score score = band.evaluation().score();
            table.add(
                    band.user() + 1,
                    place(band),
                    Numbers.percent(band.share()),
                    Numbers.fixed(score.throughput(), 3),
                    limit < 0 ? "-" : Numbers.brief(score.outage()[limit]));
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

    /** One for each reliable user whose outage somewhere is clearly several times its limit. */
    public List<String> warnings() {
        return IntStream.range(0, problem.limitCount())
                .boxed()
                .flatMap(limit -> bands.stream()
                        .filter(band -> band.user() == problem.userOfLimit(limit)
                                && band.evaluation()
                                                .estimate()
                                                .outageIntervals()
                                                .get(limit)[0]
                                        > FAR_ABOVE * problem.maxOutages()[limit])
                        .max(Comparator.comparingDouble(
                                band -> band.evaluation().score().outage()[limit]))
                        .map(band -> "limits hold on average over placements, and at " + place(band) + " user "
                                + (band.user() + 1) + "'s outage is "
                                + Numbers.brief(band.evaluation().score().outage()[limit]) + " against a limit of "
                                + Numbers.exact(problem.maxOutages()[limit]))
                        .stream())
                .toList();
    }
}

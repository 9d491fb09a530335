package org.nomarl.agents.internal.offline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.nomarl.agents.internal.modelbased.ZTest;
import org.nomarl.env.Feature;
import org.nomarl.env.Signal;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.internal.choice.UserContexts;

/** Whether a log's actions depend on its continuous features across their intervals, or even within them. */
public enum FeatureDependence {
    NONE,
    /** Actions differ between intervals, and so perhaps within them too, by less than the log can show. */
    ACROSS,
    WITHIN;

    private static final int LEAST_TRIES = 5;

    static FeatureDependence of(UserContexts contexts, List<LoggedSlot> rows) {
        List<LoggedSlot> blind = rows.stream().filter(LoggedSlot::blind).toList();
        List<Feature> features = contexts.problem().features();
        Predicate<Boolean> any = within -> IntStream.range(0, features.size())
                .parallel()
                .filter(at -> !features.get(at).isDiscrete())
                .anyMatch(at -> isFollowed(contexts, blind, at, within));
        return blind.isEmpty() ? NONE : any.test(true) ? WITHIN : any.test(false) ? ACROSS : NONE;
    }

    /** Tests by rank sums whether the feature's values, within intervals or overall, differ by the service sent. */
    private static boolean isFollowed(UserContexts contexts, List<LoggedSlot> rows, int feature, boolean within) {
        double[] values =
                rows.stream().mapToDouble(row -> row.features().get(feature)).toArray();
        double[] ranks = new NaturalRanking().rank(values);
        SummaryStatistics[] all = Stream.generate(SummaryStatistics::new)
                .limit(contexts.grid().intervalCount(feature))
                .toArray(SummaryStatistics[]::new);
        Map<Long, double[]> chosen = new HashMap<>();
        int user = contexts.problem().features().get(feature).user();
        for (int row = 0; row < values.length; row++) {
            int interval = within ? contexts.grid().interval(feature, values[row]) : 0;
            all[interval].addValue(ranks[row]);
            for (Signal signal : rows.get(row).played(contexts.problem()).signals()) {
                if ((contexts.bearingOn(signal) >>> user & 1) != 0) {
                    double[] sums = chosen.computeIfAbsent(
                            ((long) contexts.service(signal) * Long.SIZE + signal.user()) * all.length + interval,
                            unused -> new double[2]);
                    sums[0]++;
                    sums[1] += ranks[row];
                }
            }
        }
        SummaryStatistics squares = new SummaryStatistics();
        chosen.forEach((key, sums) -> {
            SummaryStatistics own = all[(int) (key % all.length)];
            double variance = own.getVariance() * sums[0] * (1 - sums[0] / own.getN());
            if (sums[0] >= LEAST_TRIES && variance > 0) {
                squares.addValue(Math.pow(sums[1] - sums[0] * own.getMean(), 2) / variance);
            }
        });
        double cells = (double) squares.getN();
        // Either one cell stands out, or the χ² sum exceeds the tail bound of Laurent and Massart (2000).
        double z = ZTest.among(cells).threshold();
        return squares.getMax() > z * z || squares.getSum() > cells + z * (Math.sqrt(2 * cells) + z);
    }
}

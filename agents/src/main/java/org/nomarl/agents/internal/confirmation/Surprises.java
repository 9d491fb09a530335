package org.nomarl.agents.internal.confirmation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Tally;

/** How the outages that policies met have compared with their estimates. Policies with equal estimates count as one. */
final class Surprises {
    /** An estimate counts as this many outages against those seen. */
    private static final double TRUST = 2;

    private final Map<List<Double>, Tally> seen = new LinkedHashMap<>();
    private final int limits;

    Surprises(int limits) {
        this.limits = limits;
    }

    private static List<Double> key(Score estimate) {
        return Arrays.stream(estimate.outage())
                .map(outage -> (float) outage)
                .boxed()
                .toList();
    }

    void add(Score estimate, Tally tally) {
        seen.computeIfAbsent(key(estimate), unused -> new Tally(limits)).add(tally);
    }

    /** The estimate after what was seen, plus this many standard errors. */
    Score corrected(Score estimate, double errors) {
        Tally own = seen.getOrDefault(key(estimate), new Tally(limits));
        return new Score(
                estimate.throughput(),
                IntStream.range(0, limits)
                        .mapToDouble(limit -> {
                            double prior = Double.MIN_NORMAL + estimate.outage()[limit] * sharedFactor(limit);
                            double outages = TRUST + own.failures(limit);
                            return Math.min(
                                    1,
                                    prior * (outages + errors * Math.sqrt(outages)) / (TRUST + prior * own.episodes()));
                        })
                        .toArray());
    }

    /** One policy's surprise may be its own luck or a fault of all the estimates, so the others take half of it. */
    private double sharedFactor(int limit) {
        double outages = TRUST;
        double expected = TRUST;
        for (Map.Entry<List<Double>, Tally> policy : seen.entrySet()) {
            outages += (double) policy.getValue().failures(limit);
            expected += policy.getValue().episodes() * policy.getKey().get(limit);
        }
        return Math.sqrt(outages / expected);
    }
}

package org.nomarl.agents.internal.modelbased;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;

/** Tests that a signal's error probability does not depend on who its partners are, as pooled services assume. */
public final class Pooling {

    private Pooling() {}

    /** Returns the dependence found, if any. With features, the test is valid only on randomly chosen actions. */
    public static Optional<String> refutation(AckCounts counts) {
        Problem problem = counts.problem();
        int users = problem.users().size();
        Map<Integer, double[]> byService = new HashMap<>();
        List<Signal> signals = !counts.contexts().isPooled() || problem.isUplink()
                ? List.of()
                : IntStream.range(0, problem.actionCount())
                        .mapToObj(problem::transmission)
                        .flatMap(sent -> sent.signals().stream())
                        .toList();
        for (Signal signal : signals) {
            byService.merge(
                    counts.contexts().service(signal) * users + signal.user(),
                    new double[] {counts.tries(signal), counts.misses(signal)},
                    MathArrays::ebeAdd);
        }
        double[] excess = new double[users * users];
        double[] variance = new double[excess.length];
        for (Signal signal : signals) {
            double[] all = requireNonNull(byService.get(counts.contexts().service(signal) * users + signal.user()));
            double rate = all[1] / Math.max(1, all[0]);
            BitSet.valueOf(new long[] {problem.transmissionOf(signal).users() & ~(1L << signal.user())}).stream()
                    .forEach(partner -> {
                        excess[signal.user() * users + partner] += counts.misses(signal) - rate * counts.tries(signal);
                        variance[signal.user() * users + partner] += rate * (1 - rate) * counts.tries(signal);
                    });
        }
        ZTest test = ZTest.among(excess.length);
        return IntStream.range(0, excess.length)
                .filter(pair -> test.isCountOff(excess[pair], variance[pair]))
                .mapToObj(pair -> "user " + (pair / users + 1)
                        + "'s acknowledgements depend on whether its partner is user " + (pair % users + 1))
                .findFirst();
    }
}

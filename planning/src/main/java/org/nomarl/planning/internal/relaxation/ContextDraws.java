package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Seeds;

/** Samples the users' contexts in a slot: independently, unless the model ties them together. Not thread-safe. */
final class ContextDraws {
    private final UniformRandomProvider random;
    private final double[][] cdfs;
    private final @Nullable Consumer<int[]> tied;

    ContextDraws(CoupledProblem coupled, long seed) {
        random = Seeds.stream(seed);
        tied = coupled.model()
                .jointContextSampler()
                .map(draws -> draws.apply(seed))
                .orElse(null);
        cdfs = coupled.chains().stream().map(chain -> chain.start().clone()).toArray(double[][]::new);
        Arrays.stream(cdfs).forEach(sums -> Arrays.parallelPrefix(sums, Double::sum));
    }

    void draw(int[] contexts) {
        if (tied != null) {
            tied.accept(contexts);
            return;
        }
        for (int user = 0; user < contexts.length; user++) {
            int found = Arrays.binarySearch(cdfs[user], random.nextDouble());
            contexts[user] = Math.min(cdfs[user].length - 1, found < 0 ? -found - 1 : found);
        }
    }
}

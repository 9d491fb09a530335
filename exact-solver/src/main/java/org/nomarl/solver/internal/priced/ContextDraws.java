package org.nomarl.solver.internal.priced;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;

/** Draws every user's context in a slot. It serves one thread. */
final class ContextDraws {
    private final Market market;
    private final UniformRandomProvider random;
    private final double[][] upTo;

    /** Vehicles in traffic are not independent, so their placements are drawn as the environment draws them. */
    private final @Nullable EnvironmentBatch traffic;

    ContextDraws(Market market, long seed) {
        this.market = market;
        random = Seeds.stream(seed);
        Scenario scenario = market.channel().scenario();
        traffic = scenario.mobility() == null ? null : new EnvironmentBatch(scenario.withReports(null).withFading(Fading.rayleigh()), 1, Seeds.derive(seed, 1));
        upTo = market.chains().stream().map(chain -> {
            double[] sums = IntStream.range(0, chain.size()).mapToDouble(context -> scenario.mobility() == null ? chain.start()[context] : chain.startWithin(context)).toArray();
            Arrays.parallelPrefix(sums, Double::sum);
            return sums;
        }).toArray(double[][]::new);
    }

    void draw(int[] contexts) {
        if (traffic != null) {
            traffic.reset();
        }
        for (int user = 0; user < contexts.length; user++) {
            // Under traffic the sums rise by 1 over each placement's contexts.
            int place = traffic == null
                    ? 0
                    : market.chain(user).placeOf(traffic.feature(0, user), market.problem().users().get(user).zones().of(traffic.distanceMeters(0, user)));
            int found = Arrays.binarySearch(upTo[user], place + random.nextDouble());
            contexts[user] = Math.min(upTo[user].length - 1, found < 0 ? -found - 1 : found);
        }
    }
}

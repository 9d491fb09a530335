package org.nomarl.experiments.internal;

import java.util.stream.IntStream;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Scenario;

/** Samples a feature to find where its values usually lie, because its declared range is far wider. */
public final class FeatureDraws {
    private FeatureDraws() {}

    /** The feature's initial values in {@code episodes} episodes from a fixed seed, in ascending order. */
    public static double[] sorted(Scenario scenario, int feature, int episodes) {
        EnvironmentBatch batch = new EnvironmentBatch(scenario, episodes, 0);
        batch.reset();
        return IntStream.range(0, episodes)
                .mapToDouble(lane -> batch.feature(lane, feature))
                .sorted()
                .toArray();
    }
}

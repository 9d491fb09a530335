package org.nomarl.experiments.internal;

import java.util.stream.IntStream;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Scenario;

/** Where a feature's values usually lie, which its stated range is too wide to tell. */
public final class FeatureDraws {
    private FeatureDraws() {}

    /** Its value at the start of each of so many episodes, which are the same every time. */
    public static double[] sorted(Scenario scenario, int feature, int episodes) {
        EnvironmentBatch batch = new EnvironmentBatch(scenario, episodes, 0);
        batch.reset();
        return IntStream.range(0, episodes)
                .mapToDouble(lane -> batch.feature(lane, feature))
                .sorted()
                .toArray();
    }
}

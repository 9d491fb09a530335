package org.nomarl.experiments.internal.study;

import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.internal.Seeds;

/** Users at random distances from the access point, uniform over a range. */
public record Placements(double nearestMeters, double farthestMeters) {
    public static final Placements PAPER = new Placements(10, 100);

    /** Each user's distance in metres. Adding users does not change the distances of the earlier ones. */
    public double[] distances(long seed, int placement, int users) {
        UniformRandomProvider random = Seeds.stream(seed, placement);
        return DoubleStream.generate(() -> nearestMeters + (farthestMeters - nearestMeters) * random.nextDouble())
                .limit(users)
                .toArray();
    }
}

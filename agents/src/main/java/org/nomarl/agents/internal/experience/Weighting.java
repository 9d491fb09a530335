package org.nomarl.agents.internal.experience;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/** Turns a record in a cell into a chance. */
public interface Weighting {
    /** Jeffreys' prior: no run of acknowledgements makes an action certain. */
    double PRIOR = 0.5;

    /** An estimate takes only a fifth of that prior, as it adds up many records. */
    Weighting PLAIN = (misses, tries) -> (misses + PRIOR / 5) / (tries + PRIOR / 5);

    double missRate(double misses, double tries);

    /** The weight of a move, or of a start, that was seen this often. */
    default double weight(double count) {
        return count;
    }

    /** Overstates misses by {@code pessimism} standard errors. */
    static Weighting cautious(double pessimism) {
        return (misses, tries) -> {
            double added = pessimism * Math.sqrt(misses) + PRIOR * (1 + pessimism);
            return (misses + added) / (tries + added);
        };
    }

    /** A draw from what the counts leave possible. Acting greedily on it is Thompson sampling. */
    static Weighting drawn(double prior, UniformRandomProvider random) {
        return new Weighting() {
            @Override
            public double missRate(double misses, double tries) {
                double missed = weight(misses + prior);
                return missed / (missed + weight(tries - misses + prior));
            }

            @Override
            public double weight(double count) {
                return count <= 0
                        ? 0
                        : Double.MIN_NORMAL
                                + AhrensDieterMarsagliaTsangGammaSampler.of(random, count, 1)
                                        .sample();
            }
        };
    }
}

package org.nomarl.agents.internal.modelbased;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/** Turns a record of tries and misses into a chance. */
public interface Weighting {
    /** Jeffreys' prior: no run of acknowledgements makes an action certain. */
    double PRIOR = 0.5;

    double errorProbability(double misses, double tries);

    /** The weight of a move, or of a start, that was seen this often. */
    default double weight(double count) {
        return count;
    }

    /** Whether a short record leans on wider ones, which steadies an estimate and biases a bound. */
    default boolean borrows() {
        return true;
    }

    /** With this prior on the side of misses. */
    static Weighting plain(double prior) {
        return (misses, tries) -> (misses + prior) / (tries + prior);
    }

    /** The same without leaning on other records. */
    static Weighting unsmoothed(double prior) {
        return new Weighting() {
            @Override
            public double errorProbability(double misses, double tries) {
                return plain(prior).errorProbability(misses, tries);
            }

            @Override
            public boolean borrows() {
                return false;
            }
        };
    }

    /** Overstates misses by {@code pessimism} standard errors. */
    static Weighting cautious(double pessimism) {
        return (misses, tries) -> {
            double added = pessimism * Math.sqrt(misses) + PRIOR * (1 + pessimism);
            return (misses + added) / (tries + added);
        };
    }

    /** A draw from what this share of the counts leaves possible. Acting greedily on it is Thompson sampling. */
    static Weighting drawn(double prior, double share, UniformRandomProvider random) {
        return drawn(prior, prior, share, true, random);
    }

    /** The same with a prior on each side. */
    static Weighting drawn(
            double missPrior, double ackPrior, double share, boolean borrows, UniformRandomProvider random) {
        return new Weighting() {
            @Override
            public boolean borrows() {
                return borrows;
            }

            @Override
            public double errorProbability(double misses, double tries) {
                double missed = weight(share * misses + missPrior);
                return missed / (missed + weight(share * (tries - misses) + ackPrior));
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

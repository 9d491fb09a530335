package org.nomarl.agents.internal.modelbased;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/** Estimates an error probability from counts of tries and misses. */
public interface Weighting {
    /** Jeffreys' prior as a pseudo-count, so that no run of acknowledgements makes an action certain. */
    double PRIOR = 0.5;

    double errorProbability(double misses, double tries);

    /** Returns the unnormalised probability of a move, or of a start, that was seen {@code count} times. */
    default double weight(double count) {
        return count;
    }

    /** Returns whether thin counts borrow from neighbouring contexts, which steadies estimates but biases bounds. */
    default boolean borrows() {
        return true;
    }

    /** Returns the miss rate after adding {@code prior} misses. */
    static Weighting plain(double prior) {
        return (misses, tries) -> (misses + prior) / (tries + prior);
    }

    /** Returns {@link #plain} without borrowing from neighbouring contexts. */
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

    /** Overstates misses by about {@code pessimism} standard errors. */
    static Weighting cautious(double pessimism) {
        return (misses, tries) -> {
            double added = pessimism * Math.sqrt(misses) + PRIOR * (1 + pessimism);
            return (misses + added) / (tries + added);
        };
    }

    /** Samples the beta posterior given {@code share} of the counts, as Thompson (1933) sampling needs. */
    static Weighting drawn(double prior, double share, UniformRandomProvider random) {
        return drawn(prior, prior, share, true, random);
    }

    /** Samples the beta posterior with separate pseudo-counts for misses and for acknowledgements. */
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

package org.nomarl.agents;

import com.carrotsearch.hppc.LongObjectHashMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.MissRates;

/** One weighting of the experience so far: the share with which each pattern of acknowledgements is replayed. */
final class Replay implements MissRates {
    /** After a rare history, an action's record over all histories counts as this many slots. */
    private static final double POOLED_SLOTS = 2;
    /** Jeffreys' prior: no run of acknowledgements makes an action certain. */
    private static final double PRIOR = 0.5;

    private interface Weighting {
        void adjust(double[] weights, int fullPattern);
    }

    private final Experience experience;
    private final Weighting weighting;
    private final LongObjectHashMap<double[]> known = new LongObjectHashMap<>();

    private Replay(Experience experience, Weighting weighting) {
        this.experience = experience;
        this.weighting = weighting;
    }

    /** Replays misses more often than they happened, by {@code pessimism} standard errors. */
    static Replay cautious(Experience experience, double pessimism) {
        return new Replay(experience, (weights, full) -> {
            for (int pattern = 0; pattern < full; pattern++) {
                weights[pattern] += pessimism * Math.sqrt(weights[pattern]);
            }
            weights[0] += PRIOR * (1 + pessimism);
        });
    }

    /** A Bayesian bootstrap. Acting greedily on it is Thompson sampling: doubtful actions get their turn. */
    static Replay resampled(Experience experience, UniformRandomProvider random) {
        return new Replay(experience, (weights, full) -> {
            weights[0] += PRIOR;
            weights[full] += PRIOR;
            for (int pattern = 0; pattern <= full; pattern++) {
                if (weights[pattern] > 0) {
                    weights[pattern] = Double.MIN_NORMAL
                            + AhrensDieterMarsagliaTsangGammaSampler.of(random, weights[pattern], 1)
                                    .sample();
                }
            }
        });
    }

    /** By pattern, summing to 1. */
    double[] shares(int history, int action) {
        long key = experience.key(history, action);
        double[] shares = known.get(key);
        if (shares == null) {
            shares = counts(history, action);
            weighting.adjust(shares, AckPatterns.full(experience.actions(), action));
            double total = 0;
            for (double weight : shares) {
                total += weight;
            }
            for (int pattern = 0; pattern < shares.length; pattern++) {
                shares[pattern] /= total;
            }
            known.put(key, shares);
        }
        return shares;
    }

    private double[] counts(int history, int action) {
        double[] counts = experience.row(history, action).clone();
        double pooledTries = experience.remembers() ? experience.tries(Experience.POOLED, action) : 0;
        for (int pattern = 0; pooledTries > 0 && pattern < counts.length; pattern++) {
            counts[pattern] += POOLED_SLOTS * experience.row(Experience.POOLED, action)[pattern] / pooledTries;
        }
        return counts;
    }

    @Override
    public double of(int history, int action, int position) {
        return Math.min(1, Experience.missed(shares(history, action), position));
    }
}

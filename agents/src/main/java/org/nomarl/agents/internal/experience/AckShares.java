package org.nomarl.agents.internal.experience;

import com.carrotsearch.hppc.LongObjectHashMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.MissRates;

/** One weighting of the experience so far: the share with which each pattern of acknowledgements is replayed. */
public final class AckShares implements MissRates {
    /** After a rare history, an action's record over all histories counts as this many slots. */
    private static final double POOLED_SLOTS = 2;

    private interface Adjustment {
        void adjust(double[] weights, int fullPattern);
    }

    private final AckCounts experience;
    private final Adjustment weighting;
    private final LongObjectHashMap<double[]> known = new LongObjectHashMap<>();

    private AckShares(AckCounts experience, Adjustment weighting) {
        this.experience = experience;
        this.weighting = weighting;
    }

    /** Replays misses more often than they happened, by {@code pessimism} standard errors. */
    public static AckShares cautious(AckCounts experience, double pessimism) {
        return new AckShares(experience, (weights, full) -> {
            for (int pattern = 0; pattern < full; pattern++) {
                weights[pattern] += pessimism * Math.sqrt(weights[pattern]);
            }
            weights[0] += Weighting.PRIOR * (1 + pessimism);
        });
    }

    /** A Bayesian bootstrap. Acting greedily on it is Thompson sampling: doubtful actions get their turn. */
    public static AckShares resampled(AckCounts experience, UniformRandomProvider random) {
        return resampled(experience, 1, random);
    }

    /** The same as if there were half the experience, so that an action with early bad luck is tried again. */
    public static AckShares widelyResampled(AckCounts experience, UniformRandomProvider random) {
        return resampled(experience, 0.5, random);
    }

    private static AckShares resampled(AckCounts experience, double share, UniformRandomProvider random) {
        return new AckShares(experience, (weights, full) -> {
            for (int pattern = 0; pattern <= full; pattern++) {
                weights[pattern] *= share;
            }
            weights[0] += Weighting.PRIOR;
            weights[full] += Weighting.PRIOR;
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
    public double[] shares(int history, int action) {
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

    public int draw(int history, int action, UniformRandomProvider random) {
        double[] shares = shares(history, action);
        int pattern = 0;
        for (double left = random.nextDouble() - shares[0];
                left > 0 && pattern < shares.length - 1;
                left -= shares[pattern]) {
            pattern++;
        }
        return pattern;
    }

    private double[] counts(int history, int action) {
        double[] counts = experience.row(history, action).clone();
        double pooledTries = experience.remembers() ? experience.tries(AckCounts.POOLED, action) : 0;
        for (int pattern = 0; pooledTries > 0 && pattern < counts.length; pattern++) {
            counts[pattern] += POOLED_SLOTS * experience.row(AckCounts.POOLED, action)[pattern] / pooledTries;
        }
        return counts;
    }

    @Override
    public double of(int history, int action, int position) {
        return Math.min(1, AckCounts.missed(shares(history, action), position));
    }

    public static double readPessimism(SettingsReader reader, boolean offline) {
        return reader.number(
                "pessimism",
                reader.isTextbook() ? 0 : offline ? 1 : 0.5,
                0,
                100,
                "standard errors by which the greedy policy distrusts an action's record");
    }
}

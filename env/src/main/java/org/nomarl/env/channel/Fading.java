package org.nomarl.env.channel;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.channel.internal.GainLaw;

/** A law of the small-scale power gain g, which has unit mean. */
public interface Fading extends GainLaw {
    /** One user's gains, a slot at a time. */
    interface Sampler {
        /** Begins an episode. */
        default void reset() {}

        double nextGain();
    }

    /** P(g &lt; threshold) in any one slot. It must keep its relative precision when tiny. */
    @Override
    double probabilityBelow(double threshold);

    Sampler start(UniformRandomProvider random);

    /** Whether the gains of successive slots are correlated. */
    default boolean hasMemory() {
        return false;
    }

    /** The law's {@code model} and parameters, as saved policies record them. */
    Map<String, Object> describe();

    static Fading rayleigh() {
        return new RayleighFading();
    }

    /** Rician fading with a linear K-factor. */
    static Fading rician(double kFactor) {
        return new RicianFading(kFactor);
    }

    static Fading nakagami(double m) {
        return new NakagamiFading(m);
    }

    /** Independent draws from measured SNR values, scaled to unit linear mean. */
    static Fading empirical(double... snrDb) {
        return new MeasuredFading(snrDb, false);
    }

    /** Measured SNR values in order, from a random start in each episode and wrapping at the end. */
    static Fading trace(double... snrDb) {
        return new MeasuredFading(snrDb, true);
    }

    static Fading gaussMarkov(double speedKmh, double carrierHz, double slotSeconds) {
        return new GaussMarkovFading(speedKmh, carrierHz, slotSeconds);
    }

    /** A finite-state Markov channel, scaled to unit mean gain; {@code transitions} is {@code [from][to]}. */
    static Fading markov(double[] gainsDb, double[][] transitions) {
        return new MarkovFading(gainsDb, transitions);
    }
}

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

    /** Whether one slot's gain says something about the next. */
    default boolean hasMemory() {
        return false;
    }

    /** The law's {@code model} and parameters, as saved policies record them. */
    Map<String, Object> describe();

    static Fading rayleigh() {
        return new RayleighFading();
    }

    /** The K-factor is linear. */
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

    /** One gain per state, scaled to unit stationary mean. Row i of the transitions is the next state's law from state i. */
    static Fading markov(double[] gainsDb, double[][] transitions) {
        return new MarkovFading(gainsDb, transitions);
    }
}

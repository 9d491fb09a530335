package org.nomarl.env.channel.internal;

/** The law of a fading gain in any one slot. */
public interface GainLaw {
    double probabilityBelow(double threshold);

    /** A law with finitely many gains. */
    interface Finite extends GainLaw {
        double[] gains();

        double[] probabilities();
    }

    /** One gain for each state of a Markov chain. */
    interface Markov extends Finite {
        double[] transitionsFrom(int state);
    }

    /** Rayleigh fading whose complex gain is a first-order autoregression. */
    interface GaussMarkov extends GainLaw {
        double correlation();
    }
}

package org.nomarl.env.channel.internal;

import org.nomarl.env.channel.Fading;

/** A law with finitely many gains. */
public interface FiniteFading extends Fading {
    double[] gains();

    /** The chance of each of the gains in any one slot. */
    double[] probabilities();
}

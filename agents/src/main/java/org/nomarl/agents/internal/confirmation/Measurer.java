package org.nomarl.agents.internal.confirmation;

import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Tally;

/** Plays policies on episodes that no learner has seen. */
public interface Measurer {
    /** Measures the policy on episodes that are independent of every other measurement. */
    Tally measure(Mixture policy, long episodes);

    /** Measures with common random numbers: all policies of a rung see the same channels, for a sharper comparison. */
    Tally measureOnCommonDraws(Mixture policy, long episodes, int rung);
}

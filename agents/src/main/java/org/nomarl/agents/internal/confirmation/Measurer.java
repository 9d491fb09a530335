package org.nomarl.agents.internal.confirmation;

import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Tally;

/** Plays policies on episodes that no learner has seen. */
public interface Measurer {
    /** On episodes that no other measurement has. */
    Tally measure(Mixture policy, long episodes);

    /** On the same channel draws for every policy of a heat, which makes their differences clearer. */
    Tally measureOnCommonDraws(Mixture policy, long episodes, int rung);
}

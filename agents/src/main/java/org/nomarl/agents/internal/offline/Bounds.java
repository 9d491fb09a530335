package org.nomarl.agents.internal.offline;

import java.util.List;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** Confidence bounds on the score of an even mixture of policies, each judged on its own sample of the log. */
interface Bounds {
    /** The bounds of one mixture. A measure is a limit's index, or {@link Sensitivity#THROUGHPUT}. */
    interface OfMix {
        Score estimate();

        double upper(int measure, double risk);

        double lower(int measure, double risk);

        /** Returns the actions that the policies can play, in ascending order. */
        int[] actions();
    }

    OfMix of(List<Mixture> policies);
}

package org.nomarl.agents.internal.offline;

import java.util.List;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** Bounds the score of an even mix of policies, each of which is judged on a sample of its own. */
interface Bounds {
    /** A measure is a limit, for its outage, or {@link Sensitivity#THROUGHPUT}. */
    interface OfMix {
        Score estimate();

        double upper(int measure, double risk);

        double lower(int measure, double risk);

        /** Those that the policies can play, in ascending order. */
        int[] actions();
    }

    OfMix of(List<Mixture> policies);
}

package org.nomarl.agents.internal.offline;

import org.nomarl.models.Mixture;
import org.nomarl.models.Score;

/** A mixture with its estimate from the log, and upper confidence bounds for its costs. */
record Attempt(Mixture policy, Score estimate, double[] upper) {
    boolean holds() {
        return new Score(0, upper).keepsLimits(policy.problem());
    }
}

package org.nomarl.agents;

import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.env.Transmission;

/**
 * Counts how often each transmission met each pattern of acknowledgements. If acknowledgements do not depend on the
 * slots or packets left, the counts are a sufficient statistic for the model. They stay empty in a model-free run.
 */
public final class Experience {
    private final AckCounts counts;

    Experience(AckCounts counts) {
        this.counts = counts;
    }

    /** Counts the plays of the action, after this history, that exactly the users in {@code acks} acknowledged. */
    public double count(int history, int action, long acks) {
        Transmission played = counts.problem().transmission(action);
        return counts.byPattern(history, played)[played.pattern(acks)];
    }

    /** How often the action was played after this history. */
    public double tries(int history, int action) {
        return StatUtils.sum(counts.byPattern(history, counts.problem().transmission(action)));
    }
}

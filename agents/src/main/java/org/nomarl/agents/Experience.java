package org.nomarl.agents;

import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.env.Transmission;

/**
 * How often each transmission has met each pattern of acknowledgements. Where those do not depend on slots or packets left,
 * these counts are a lossless replay buffer for every state at once. In a black-box run they stay empty.
 */
public final class Experience {
    private final AckCounts counts;

    Experience(AckCounts counts) {
        this.counts = counts;
    }

    /** How often the action, after this history, was acknowledged by exactly these of the users it sent packets to. */
    public double count(int history, int action, long acks) {
        Transmission played = counts.problem().transmission(action);
        return counts.byPattern(history, played)[played.pattern(acks)];
    }

    /** How often the action was played after this history. */
    public double tries(int history, int action) {
        return StatUtils.sum(counts.byPattern(history, counts.problem().transmission(action)));
    }
}

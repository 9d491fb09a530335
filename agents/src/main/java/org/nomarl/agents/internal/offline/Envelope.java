package org.nomarl.agents.internal.offline;

import java.util.Arrays;
import org.nomarl.env.Problem;
import org.nomarl.models.Score;

/** Bounds that hold under either of two models. Each cost is estimated at the worse of the two. */
record Envelope(Problem problem, Bounds.OfMix usual, Bounds.OfMix other) implements Bounds.OfMix {
    @Override
    public Score estimate() {
        double[] costs = usual.estimate().costs().clone();
        double[] others = other.estimate().costs();
        Arrays.setAll(costs, at -> Math.max(costs[at], others[at]));
        return usual.estimate().withCosts(problem, costs);
    }

    @Override
    public double upper(int measure, double risk) {
        return Math.max(usual.upper(measure, risk), other.upper(measure, risk));
    }

    @Override
    public double lower(int measure, double risk) {
        return Math.min(usual.lower(measure, risk), other.lower(measure, risk));
    }

    @Override
    public int[] actions() {
        return usual.actions();
    }
}

package org.nomarl.planning.internal.pass;

import org.nomarl.env.Lagrangian;
import org.nomarl.models.Score;

/** The Lagrangian that a backward pass maximises: {@code rewardWeight} · reward − Σ λ · cost, with one λ per limit. */
public record Prices(double rewardWeight, double[] multipliers) {
    public static Prices of(double[] multipliers) {
        return new Prices(1, multipliers);
    }

    /** The Lagrangian of the reward {@code means[at]} and of the costs that follow it, {@code stride} apart. */
    double value(double[] means, int at, int stride) {
        double value = rewardWeight * means[at];
        for (int limit = 0; limit < multipliers.length; limit++) {
            value -= multipliers[limit] * means[at + (1 + limit) * stride];
        }
        return value;
    }

    /** The Lagrangian of a policy with this score. */
    public double value(Score score) {
        return new Lagrangian(multipliers).of(rewardWeight * score.objective(), score.costs());
    }
}

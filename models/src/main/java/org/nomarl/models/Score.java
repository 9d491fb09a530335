package org.nomarl.models;

import java.util.List;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;

/** Expected packets per episode to throughput users, and each reliable user's outage probability. */
public record Score(double throughput, double[] outage) {
    /** An optimum sits exactly on its limit, so rounding in the last digits must not count as breaking it. */
    private static final double ROUNDING = 1e-9;

    public boolean keepsLimits(Problem problem) {
        return worstLimitUse(problem) <= 1 + ROUNDING;
    }

    /** The largest ratio of an outage to its limit. */
    public double worstLimitUse(Problem problem) {
        double worst = 0;
        for (int limit = 0; limit < outage.length; limit++) {
            if (outage[limit] > 0) {
                worst = Math.max(
                        worst, outage[limit] / problem.limits().get(limit).bound());
            }
        }
        return worst;
    }

    /** Throughput plus Σ λ·(δ − outage). */
    public double lagrangian(Problem problem, double[] multipliers) {
        return new Lagrangian(multipliers).withAllowance(throughput, outage, problem.limitBounds());
    }

    /** The score of drawing one of these policies by weight at the start of each episode. */
    public static Score mix(List<Score> scores, double[] weights) {
        double throughput = 0;
        double[] outage = new double[scores.get(0).outage.length];
        for (int part = 0; part < weights.length; part++) {
            throughput += weights[part] * scores.get(part).throughput;
            for (int limit = 0; limit < outage.length; limit++) {
                outage[limit] = Math.min(1, outage[limit] + weights[part] * scores.get(part).outage[limit]);
            }
        }
        return new Score(throughput, outage);
    }

    /** The mean cost of each of a problem's {@link Problem#limits limits}. */
    public double[] costs() {
        return outage;
    }
}

package org.nomarl.experiments.internal;

import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.Evaluation;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;

/** What may be said of a score, in the same words everywhere. */
public final class Verdicts {
    private static final int LISTED_OUTAGES = 4;

    private Verdicts() {}

    /** "kept" or "broken", with "likely" where an interval straddles a limit. */
    public static String ofLimits(Estimate estimate, Problem problem) {
        boolean kept = estimate.score().keepsLimits(problem);
        Score unfavourable = atEnds(estimate, kept);
        return (unfavourable.keepsLimits(problem) == kept ? "" : "likely ") + (kept ? "kept" : "broken");
    }

    /** The score with every cost at one end of its interval. */
    static Score atEnds(Estimate estimate, boolean upper) {
        return new Score(
                estimate.score().throughput(),
                estimate.outageIntervals().stream()
                        .mapToDouble(ends -> ends[upper ? 1 : 0])
                        .toArray());
    }

    /** NaN for a policy that breaks a limit, since its throughput is not comparable, and where there is no optimum. */
    public static double shareOfOptimum(double throughput, boolean keepsLimits, double optimum) {
        if (!keepsLimits || Double.isNaN(optimum)) {
            return Double.NaN;
        }
        return throughput >= optimum ? 1 : throughput / optimum;
    }

    public static String percentOrDash(double share) {
        return Double.isNaN(share) ? "-" : Numbers.percent(share);
    }

    /** Every outage or, where there are many, how close the worst comes to its limit. */
    public static String outages(Score score, Problem problem) {
        return problem.limits().size() <= LISTED_OUTAGES
                ? Numbers.brief(score.costs())
                : "worst " + Numbers.brief(score.worstLimitUse(problem)) + " × limit";
    }

    /** The fields that every command reports for a scored policy. */
    public static Json json(Evaluation evaluation, Problem problem) {
        Estimate estimate = evaluation.estimate();
        Json json = new Json()
                .put("exact", evaluation.exact())
                .put("feasible", estimate.score().keepsLimits(problem))
                .put("throughput", estimate.score().throughput())
                .put("outage", estimate.score().costs());
        return evaluation.exact()
                ? json
                : json.put("throughputInterval", estimate.throughputInterval())
                        .put("outageIntervals", estimate.outageIntervals());
    }

    public static String level(boolean blackBox) {
        return blackBox ? "black box" : "shared";
    }
}

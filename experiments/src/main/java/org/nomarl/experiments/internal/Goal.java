package org.nomarl.experiments.internal;

import java.io.Serializable;
import java.util.Comparator;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Objective;

/**
 * What a problem maximises, as far as results need to know: how to name it, and how to compare two values of it.
 *
 * @param weighted whether it is a weighted objective, and not the throughput
 * @param lowest no policy gets less; below 0 where ages count
 * @param hasGains whether packets or messages count, and not ages alone
 */
public record Goal(boolean weighted, double lowest, boolean hasGains) implements Serializable {
    public static final Goal THROUGHPUT = new Goal(false, 0, true);

    public static Goal of(Problem problem) {
        Objective range = problem.objective();
        return problem.isWeighted() ? new Goal(true, range.lowest(), range.hasGains()) : THROUGHPUT;
    }

    /** The goal by which to label several together, as in a study that varies a weight: the one that reaches lowest. */
    public static Goal common(Stream<Goal> goals) {
        return goals.filter(Goal::weighted)
                .min(Comparator.comparingDouble(Goal::lowest))
                .orElse(THROUGHPUT);
    }

    public String name() {
        return weighted ? "objective" : "throughput";
    }

    public String title() {
        return weighted ? "Objective" : "Throughput";
    }

    /** A value within a sentence, such as "3.5 packets". */
    public String amount(String value) {
        return weighted ? value : value + " packets";
    }

    /** A value beside its {@link #name}. */
    public String perEpisode(String value) {
        return weighted ? value : value + " packets per episode";
    }

    /** Whether both gains and ages count, so that a share means nothing and results give a gap. */
    public boolean isMixed() {
        return lowest < 0 && hasGains;
    }

    /** Whether this best value means that no policy can earn anything. */
    public boolean isNothing(double best) {
        return best == 0 && lowest >= 0;
    }

    /** Whether there are shares of this best value, which may be NaN. */
    public boolean hasShares(double best) {
        return lowest >= 0 ? best > 0 : !hasGains && best < 0;
    }

    /** The share of the best value, which may exceed 1. NaN if a limit is broken, or there are no shares. */
    public double share(double value, boolean keepsLimits, double best) {
        return keepsLimits && hasShares(best)
                ? new Objective(lowest, Double.POSITIVE_INFINITY, hasGains).share(value, best)
                : Double.NaN;
    }

    /** How far the value falls short of the best one. NaN if a limit is broken. */
    public static double gap(double value, boolean keepsLimits, double best) {
        return keepsLimits ? best - value : Double.NaN;
    }

    /** A gap as text. A policy that ties with the best differs from it by rounding, which is not shown. */
    public static String gapText(double gap) {
        return Double.isNaN(gap) ? "-" : Numbers.fixed(Math.abs(gap) < 5e-5 ? 0 : gap, 4);
    }

    /** What charts draw for a policy that breaks a limit, in words. */
    public String lowestText() {
        return lowest < 0 ? "the lowest objective that any policy can have" : amount("0");
    }
}

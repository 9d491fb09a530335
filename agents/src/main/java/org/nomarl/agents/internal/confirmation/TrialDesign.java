package org.nomarl.agents.internal.confirmation;

import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.models.Score;

/**
 * The design of one trial on fresh episodes.
 *
 * @param risk the probability that each limit's confidence bound is wrong
 * @param caution by how many standard errors the measurement may be unlucky and still confirm
 * @param spread by limit, the factor on its {@link Limit#usualVariance usual variance}
 */
record TrialDesign(long episodes, double risk, double caution, ToDoubleFunction<Limit> spread) {
    private static final int HALVINGS = 50;

    TrialDesign(long episodes, double risk, double caution) {
        this(episodes, risk, caution, limit -> 1);
    }

    /** The highest cost that this trial can be expected to confirm under the limit; 0 if none. */
    private double aim(Limit limit) {
        if (limit.bound() == 1) {
            return 1;
        }
        double low = 0;
        double high = limit.bound();
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = (low + high) / 2;
            if (confirms(middle, limit)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    double[] aims(Problem problem) {
        return problem.limits().stream().mapToDouble(this::aim).toArray();
    }

    private boolean confirms(double cost, Limit limit) {
        double variance = spread.applyAsDouble(limit) * limit.usualVariance(cost);
        double total = episodes * cost + caution * Math.sqrt(episodes * variance);
        return limit.bound() == 1
                || limit.profile().confidenceBound().isWithin(limit.bound(), total, variance, episodes, risk);
    }

    /** Whether this trial can be expected to confirm a policy with this score. Void limits need no confirmation. */
    boolean confirms(Score score, Problem problem) {
        return IntStream.range(0, problem.limits().size())
                .allMatch(limit -> problem.limits().get(limit).isVoid()
                        || confirms(score.costs()[limit], problem.limits().get(limit)));
    }

    /** Predicts a score's upper bounds. The map is linearised at the aim, so that it also applies to mixtures. */
    UnaryOperator<Score> expectedBounds(Problem problem) {
        double[] limits = problem.limitBounds();
        double[] aims = aims(problem);
        return score -> new Score(
                score.objective(),
                IntStream.range(0, limits.length)
                        .mapToDouble(at -> aims[at] == 0
                                ? score.costs()[at]
                                : limits[at]
                                        + (1 + (limits[at] - aims[at]) / (2 * aims[at]))
                                                * (score.costs()[at] - aims[at]))
                        .toArray());
    }
}

package org.nomarl.agents.internal.confirmation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Tally;

/**
 * Corrects the counted model's cost estimates by real episodes. The model treats slots as independent given the
 * history, so it understates outage on a channel with memory. If measurements clearly disagree with the model, each
 * limit's cost is refitted as {@code floor + factor * estimate}.
 */
final class Calibration implements UnaryOperator<Score> {
    /** The excess Poisson deviance that triggers a refit: about three standard errors, squared. */
    private static final double CLEAR_DEVIANCE = 9;

    private static final int FITTING_STEPS = 200;

    /** Bounds the factor, so that a few lucky episodes of one policy cannot make bolder policies look safe. */
    private static final double LEAST_FACTOR = 0.5;

    private record Check(Score predicted, Tally measured) {}

    private final List<Check> checks = new ArrayList<>();
    private final double[] floors;
    private final double[] factors;
    private boolean correcting;

    Calibration(int limits) {
        floors = new double[limits];
        factors = new double[limits];
        Arrays.fill(factors, 1);
    }

    void add(Score predicted, Tally measured) {
        checks.add(new Check(predicted, measured));
        for (int limit = 0; limit < floors.length; limit++) {
            if (deviance(limit) > CLEAR_DEVIANCE + checks.size()) {
                correcting = true;
                fit(limit);
            }
        }
    }

    boolean isCorrecting() {
        return correcting;
    }

    private double deviance(int limit) {
        double deviance = 0;
        for (Check check : checks) {
            double expected = Math.max(
                    Double.MIN_NORMAL,
                    check.predicted().costs()[limit] * check.measured().episodes());
            double seen = check.measured().total(limit);
            deviance += 2 * (expected - seen + (seen > 0 ? seen * (Math.log(seen) - Math.log(expected)) : 0));
        }
        return deviance;
    }

    /** Fits floor and factor by Poisson maximum likelihood, with multiplicative updates that keep both nonnegative. */
    private void fit(int limit) {
        factors[limit] = 1;
        floors[limit] = 1e-12
                + checks.stream()
                                .mapToDouble(check -> check.measured().score().costs()[limit])
                                .min()
                                .orElseThrow()
                        / 10;
        for (int step = 0; step < FITTING_STEPS; step++) {
            double episodes = 0;
            double exposure = Double.MIN_NORMAL;
            double floorPull = 0;
            double factorPull = 0;
            for (Check check : checks) {
                double predicted = check.predicted().costs()[limit];
                double surprise = check.measured().total(limit)
                        / (Double.MIN_NORMAL + floors[limit] + factors[limit] * predicted);
                episodes += (double) check.measured().episodes();
                exposure += check.measured().episodes() * predicted;
                floorPull += surprise;
                factorPull += surprise * predicted;
            }
            floors[limit] *= floorPull / episodes;
            factors[limit] = Math.max(LEAST_FACTOR, factors[limit] * factorPull / exposure);
        }
    }

    @Override
    public Score apply(Score predicted) {
        return new Score(
                predicted.objective(),
                IntStream.range(0, floors.length)
                        .mapToDouble(limit -> Math.min(
                                1, floors[limit] + factors[limit] * predicted.costs()[limit]))
                        .toArray());
    }
}

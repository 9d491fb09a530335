package org.nomarl.experiments;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Timeliness;
import org.nomarl.solver.Integration;
import org.nomarl.solver.Solution;

/**
 * A policy's true performance.
 *
 * @param exact whether the score is exact; its intervals then have no width
 * @param estimate the score, with 95% intervals when it is simulated
 * @param integration how an uplink's error probabilities were computed, if the score depends on them
 * @param timing the latencies and ages, in an evaluation from {@link Evaluator#timed}
 */
public record Evaluation(boolean exact, Estimate estimate, Integration integration, Optional<Timing> timing) {
    public Evaluation(boolean exact, Estimate estimate, Integration integration) {
        this(exact, estimate, integration, Optional.empty());
    }
    /** An evaluation that depends on no numerical integration of an uplink's model. */
    public Evaluation(boolean exact, Estimate estimate) {
        this(exact, estimate, Integration.NONE);
    }

    public static Evaluation exactly(Score score) {
        Function<double[], List<double[]>> points = values -> Arrays.stream(values)
                .mapToObj(value -> new double[] {value, value})
                .toList();
        return new Evaluation(
                true,
                new Estimate(
                        score,
                        new double[] {score.throughput(), score.throughput()},
                        points.apply(score.outage()),
                        points.apply(score.costs()),
                        new double[] {score.objective(), score.objective()}));
    }

    /** A solver's own score, with its numerical error as the interval if the channel was put on a grid. */
    public static Evaluation of(Solution solution) {
        Score score = solution.score();
        double error = solution.throughputError();
        double[] errors = solution.costErrors().length > 0 ? solution.costErrors() : new double[score.costs().length];
        Estimate estimate = Estimate.of(
                solution.policy().problem(),
                score,
                new double[] {score.objective() - error, score.objective() + error},
                IntStream.range(0, errors.length)
                        .mapToObj(at -> new double[] {
                            Math.max(0, score.costs()[at] - errors[at]), score.costs()[at] + errors[at]
                        })
                        .toList());
        return new Evaluation(
                error == 0,
                error == 0
                        ? estimate.withThroughputInterval(new double[] {score.throughput(), score.throughput()})
                        : estimate,
                solution.integration());
    }

    public Score score() {
        return estimate.score();
    }

    Evaluation with(Timeliness seen, boolean seenExactly) {
        return new Evaluation(
                exact,
                estimate,
                integration,
                Optional.of(new Timing(seenExactly, seen.latency(score().outage()), seen.agesBySlot())));
    }
}

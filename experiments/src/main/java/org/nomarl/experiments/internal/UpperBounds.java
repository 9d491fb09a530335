package org.nomarl.experiments.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.PricedSolver;
import org.nomarl.solver.UpperBound;

/** Finds an upper bound on a scenario's optimum, and reports it as text and JSON. */
public final class UpperBounds {
    private UpperBounds() {}

    /** The bound from better reports, or else from the Lagrangian relaxation. Empty if neither can be computed. */
    public static Optional<UpperBound> of(Scenario scenario) {
        try {
            return informed(scenario).or(() -> new PricedSolver(scenario).bound());
        } catch (InvalidInputException tooLarge) {
            return Optional.empty();
        }
    }

    /** The optimum with better reports, where the exact solver can find it. */
    public static Optional<UpperBound> informed(Scenario scenario) {
        return ExactSolver.upperBound(scenario)
                .map(best -> new UpperBound(
                        best.feasible() ? best.score().objective() : Double.NEGATIVE_INFINITY,
                        best.throughputError(),
                        best.multipliers(),
                        new double[0],
                        true,
                        best.throughputError() > 0,
                        scenario.problem().objective().lowest()));
    }

    public static Json json(UpperBound bound, Problem problem) {
        return Yardstick.of(bound, problem).json();
    }

    public static String text(UpperBound bound, Problem problem) {
        String even = bound.informed() ? ", even with exact reports at most a slot old." : ".";
        if (bound.findsNoPolicy()) {
            return bound.estimated()
                    ? "On a grid, which proves nothing, no policy seems to keep the limits" + even
                    : "No policy can keep the limits" + even;
        }
        return (bound.estimated() ? "By an estimate on a grid, no" : "No")
                + " policy within the limits can "
                + (problem.isWeighted() ? "have an objective above " : "get more than ")
                + Goal.of(problem).amount(Solving.withError(bound.throughput(), bound.error(), 4)) + even;
    }

    /** Why no policy can keep the limits, where the bound proves that. */
    public static String infeasibility(UpperBound bound, Problem problem) {
        List<Limit> limits = problem.limits();
        int[] hopeless = IntStream.range(0, bound.leastOutages().length)
                .filter(at -> bound.leastOutages()[at] > limits.get(at).bound() * (1 + 1e-9))
                .toArray();
        String alone = Arrays.stream(hopeless)
                .mapToObj(at -> "\n  " + limits.get(at).name() + " can reach "
                        + Numbers.brief(limits.get(at).value(bound.leastOutages()[at])) + ", against "
                        + limits.get(at).statedText())
                .collect(Collectors.joining());
        String dearest = IntStream.range(0, limits.size())
                .boxed()
                .filter(at -> bound.multipliers()[at] > 0)
                .sorted(Comparator.comparingDouble(at -> -bound.multipliers()[at]))
                .limit(3)
                .map(at -> limits.get(at).name())
                .collect(Collectors.joining(", "));
        return (bound.error() == 0
                        ? "The bound proves"
                        : "The bound, which is sampled, shows by over three standard errors")
                + " that the limits cannot be met"
                + (alone.isEmpty()
                        ? " together." + (dearest.isEmpty() ? "" : " The dearest are " + dearest + ".")
                        : ". Even served alone:" + alone)
                + Solving.advice(problem, hopeless.length > 0 ? hopeless : problem.statedLimits());
    }
}

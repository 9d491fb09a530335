package org.nomarl.experiments.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.Solution;

/** A solver's answer with all that must be said beside it. */
public record Solving(Scenario scenario, Solution solution, Optional<Solution> bound) {
    public static Solving of(Scenario scenario, Solution solution) {
        return new Solving(scenario, solution, ExactSolver.upperBound(scenario));
    }

    /** Whether an optimum can be computed, exactly or on a grid. */
    public static boolean isPossible(Scenario scenario) {
        return Optimality.of(scenario) != Optimality.UNKNOWN && ExactSolver.fits(scenario);
    }

    /** What is known of the optimum, as JSON spells it. */
    public static String optimality(Scenario scenario) {
        return Optimality.of(scenario).name().toLowerCase(Locale.ROOT);
    }

    /** The scenario with every outage limit so many times as large, but at most 1. */
    public static Scenario withLimitsScaled(Scenario scenario, double factor) {
        double[] bounds = scenario.problem().limitBounds();
        return scenario.withMaxOutages(scenario.problem().reliable().stream()
                .mapToDouble(payload -> Math.min(1, bounds[payload.index()] * factor))
                .toArray());
    }

    public boolean assumesIndependentFading() {
        return Optimality.of(scenario) == Optimality.UNKNOWN;
    }

    public List<String> warnings() {
        return assumesIndependentFading()
                ? List.of(
                        "the channel has memory, and its optimum is unknown; this plan and its figures assume independent fading, so score it with 'noma evaluate'")
                : List.of();
    }

    public Json json() {
        Json json = new Json()
                .put("feasible", solution.feasible())
                .put("throughput", solution.score().throughput())
                .put("outage", solution.score().costs())
                .put("multipliers", solution.multipliers());
        if (solution.feasible()) {
            json.put("dualityGap", solution.dualityGap())
                    .put("weights", solution.policy().weights());
        } else {
            json.put("lowestOutage", solution.lowestOutage()).put("limitsConflict", solution.limitsConflict());
        }
        if (solution.throughputError() > 0) {
            json.put("throughputError", solution.throughputError());
        }
        bound.ifPresent(known -> json.putAll(boundJson(known)));
        return json.put("optimality", optimality(scenario)).put("assumesIndependentFading", assumesIndependentFading());
    }

    public static Json boundJson(Solution bound) {
        return bound.feasible()
                ? new Json()
                        .put("upperBound", bound.score().throughput())
                        .put("upperBoundError", bound.throughputError())
                : new Json();
    }

    /** The throughput, with its error where it has one. */
    public static String packets(Solution solution, int decimals) {
        double error = solution.throughputError();
        return error == 0
                ? Numbers.fixed(solution.score().throughput(), decimals)
                : Numbers.fixed(solution.score().throughput(), 4) + " ± " + Numbers.fixed(Math.max(1e-4, error), 4);
    }

    public static String boundText(Solution bound) {
        return bound.feasible()
                ? "No policy can get more than " + packets(bound, 4)
                        + " packets, which is the optimum with exact reports at most a slot old."
                : "No policy can keep the limits, even with exact reports at most a slot old.";
    }

    public String text() {
        Table table = new Table(
                solution.feasible() ? "throughput" : "safest policy's throughput",
                packets(solution, 6) + " packets per episode"
                        + (solution.throughputError() > 0 ? " (numerical, on a grid)" : ""));
        table.add("outage", Numbers.brief(solution.score().costs()));
        table.add("limit", Numbers.brief(scenario.problem().limitBounds()));
        if (solution.feasible()) {
            table.add("multipliers", Numbers.brief(solution.multipliers()));
            table.add("duality gap", Numbers.brief(solution.dualityGap()));
            table.add("mixture weights", Numbers.brief(solution.policy().weights()));
        }
        return (solution.feasible() ? "" : infeasibility() + "\n")
                + table.text()
                + bound.map(known -> "\n" + boundText(known)).orElse("");
    }

    public String infeasibility() {
        return (solution.limitsConflict()
                        ? "Each limit can be met alone, but not all together."
                        : "The outage limit cannot be met.")
                + " The lowest outage that can be reached"
                + (solution.lowestOutage().length > 1 ? ", for each user served alone," : "") + " is "
                + (solution.throughputError() > 0 ? "about " : "") + Numbers.brief(solution.lowestOutage()) + ".";
    }
}

package org.nomarl.experiments.internal.comparison;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.DistanceBand;
import org.nomarl.experiments.internal.DistanceTable;
import org.nomarl.experiments.internal.Method;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.ScenarioTable;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.chart.ActionMap;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.models.Mixture;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.Solution;

/** Gathers methods' outcomes on one scenario into findings, from any thread. */
final class Gathering {
    private static final List<String> BY_DISTANCE = List.of(Method.OPTIMAL, Method.NO_REPORTS, Method.LINK_ADAPTATION);

    private final Scenario scenario;
    private final long episodes;
    private final Optional<Solution> bound;
    private final Map<Integer, Entry> entries = new TreeMap<>();
    private final Map<Integer, Mixture> learned = new HashMap<>();
    private Optional<Solution> solved = Optional.empty();
    private List<Series.Point> frontier = List.of();
    private int planned;

    Gathering(Scenario scenario, long episodes, int planned) {
        this.scenario = scenario;
        this.episodes = episodes;
        this.planned = planned;
        bound = ExactSolver.upperBound(scenario);
    }

    Optional<Solution> bound() {
        return bound;
    }

    synchronized void put(int index, Entry entry) {
        entries.put(index, entry);
    }

    synchronized void drop(int index) {
        entries.remove(index);
        planned--;
    }

    /** Returns the warnings on its placements, if it is to be split by distance. */
    List<String> finish(int index, Outcome outcome, Optional<Entry.Learning> learning, boolean mayBeSplit) {
        Mixture policy = outcome.policy();
        Optional<Solution> solution = Optional.ofNullable(outcome.solution());
        List<DistanceBand> bands =
                mayBeSplit && policy != null && (learning.isPresent() || BY_DISTANCE.contains(outcome.method()))
                        ? DistanceTable.of(scenario, policy, episodes, outcome.seed())
                                .bands()
                        : List.of();
        List<Series.Point> points =
                outcome.method().equals(Method.OPTIMAL) ? Frontier.of(scenario, solution.orElseThrow()) : List.of();
        synchronized (this) {
            put(
                    index,
                    new Entry(
                            outcome.method(),
                            outcome.seed(),
                            Optional.of(outcome.evaluation()),
                            learning,
                            solution.filter(Solution::feasible)
                                    .map(Solution::multipliers)
                                    .orElse(new double[0]),
                            bands));
            if (outcome.method().equals(Method.OPTIMAL)) {
                solved = solution;
                frontier = points;
            } else if (learning.isPresent() && policy != null) {
                learned.put(index, policy);
            }
        }
        return new DistanceTable(scenario.problem(), bands)
                .warnings().stream()
                        .map(warning -> outcome.method() + ": " + warning)
                        .toList();
    }

    /** Maps are of each learner's median seed. */
    synchronized Findings findings(boolean withMaps) {
        Optional<Solution> optimum = solved.filter(Solution::feasible);
        List<ActionMap> maps = new ArrayList<>();
        if (withMaps && !learned.isEmpty()) {
            PolicyMaps drawer = new PolicyMaps(scenario, optimum);
            learned.keySet().stream()
                    .sorted()
                    .collect(Collectors.groupingBy(
                            index -> entry(index).method(), LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .forEach(runs -> {
                        int median = runs.stream()
                                .sorted(Comparator.comparingDouble(
                                        index -> entry(index).score().throughput()))
                                .toList()
                                .get((runs.size() - 1) / 2);
                        maps.addAll(drawer.of(entry(median), requireNonNull(learned.get(median))));
                    });
        }
        return new Findings(
                scenario.name(),
                scenario.problem(),
                ScenarioTable.sizes(scenario),
                ScenarioTable.users(scenario),
                notes(),
                planned,
                throughput(optimum),
                throughput(bound.filter(Solution::feasible)),
                frontier,
                List.copyOf(entries.values()),
                maps);
    }

    private Entry entry(int index) {
        return requireNonNull(entries.get(index));
    }

    private static double throughput(Optional<Solution> solution) {
        return solution.map(known -> known.score().throughput()).orElse(Double.NaN);
    }

    private boolean has(String method) {
        return entries.values().stream().anyMatch(entry -> entry.method().equals(method));
    }

    private String notes() {
        String withoutReports = scenario.hasMemory() && has(Method.NO_REPORTS)
                ? Method.NO_REPORTS + " is the best mixture found of plans for independent fading. "
                : "";
        if (Optimality.of(scenario) == Optimality.UNKNOWN) {
            return "The channel has memory, and its optimum is unknown. "
                    + bound.map(known -> Solving.boundText(known) + " ").orElse("")
                    + (has(Method.INDEPENDENT_PLAN)
                            ? Method.INDEPENDENT_PLAN + " is the optimum for independent fading. "
                            : "")
                    + withoutReports;
        }
        return solved.map(known -> !known.feasible()
                                ? "No policy can keep the limits; the solvers' rows show their safest policies. "
                                : known.throughputError() > 0
                                        ? "The optimum is numerical: " + Solving.packets(known, 4)
                                                + " packets, on a grid. "
                                        : "")
                        .orElseGet(() -> ExactSolver.isPractical(scenario) ? "" : "The scenario is too large to solve. ")
                + withoutReports;
    }
}

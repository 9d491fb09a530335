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
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.DistanceBand;
import org.nomarl.experiments.internal.DistanceTable;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.ScenarioTable;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.UpperBounds;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.chart.ActionMap;
import org.nomarl.experiments.internal.chart.Schedule;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.methods.FinePower;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.Solution;
import org.nomarl.solver.UpperBound;

/** Gathers methods' outcomes on one scenario into findings, from any thread. */
final class Gathering {
    private static final int MOST_MAPPED_USERS = 6;
    private static final int MOST_DRAWN_SLOTS = 500;
    private static final List<String> BEST = List.of(Method.OPTIMAL, Method.PRICED);
    private static final List<String> BY_DISTANCE =
            List.of(Method.OPTIMAL, Method.PRICED, Method.NO_REPORTS, Method.LINK_ADAPTATION);

    private final Scenario scenario;
    private final long episodes;
    private Optional<UpperBound> bound;
    private final Map<Integer, Entry> entries = new TreeMap<>();
    private final Map<Integer, Mixture> drawn = new HashMap<>();
    private final Map<Integer, Delays> delays = new TreeMap<>();
    private Optional<Solution> solved = Optional.empty();
    private List<Series.Point> frontier = List.of();
    private int planned;

    /** If {@code priced}, an index policy will supply the relaxation's bound, so that bound is not computed here. */
    Gathering(Scenario scenario, long episodes, int planned, boolean priced) {
        this.scenario = scenario;
        this.episodes = episodes;
        this.planned = planned;
        bound = Solving.isPossible(scenario)
                ? Optional.empty()
                : priced ? UpperBounds.informed(scenario) : UpperBounds.of(scenario);
    }

    synchronized Optional<UpperBound> bound() {
        return bound;
    }

    synchronized void put(int index, Entry entry) {
        entries.put(index, entry);
    }

    synchronized void drop(int index) {
        entries.remove(index);
        planned--;
    }

    /** Records a finished run. If {@code mayBeSplit}, it may be scored by distance, whose warnings are returned. */
    List<String> finish(int index, Outcome outcome, Optional<Entry.Learning> learning, boolean mayBeSplit) {
        Mixture policy = outcome.policy();
        Optional<Solution> solution = Optional.ofNullable(outcome.solution());
        boolean featured = learning.isPresent() || !Method.isBuiltIn(outcome.method());
        List<DistanceBand> bands = mayBeSplit && policy != null && (featured || BY_DISTANCE.contains(outcome.method()))
                ? DistanceTable.of(scenario, policy, episodes, outcome.seed()).bands()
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
                            bands,
                            outcome.form()));
            if (outcome.method().equals(Method.PRICED) && !Solving.isPossible(scenario)) {
                bound = bound.or(() -> requireNonNull(outcome.priced()).bound());
            }
            if (outcome.method().equals(Method.OPTIMAL)) {
                solved = solution;
                frontier = points;
            }
            if (policy != null && (featured || BEST.contains(outcome.method()))) {
                drawn.put(index, policy);
            }
        }
        if (policy != null) {
            measureDelays(index, policy);
        }
        return new DistanceTable(scenario.problem(), bands)
                .warnings().stream()
                        .map(warning -> outcome.method() + ": " + warning)
                        .toList();
    }

    /** Takes as long as scoring the policy can, so the lock is not held meanwhile. */
    private void measureDelays(int index, Mixture policy) {
        Entry entry = entry(index);
        if (entry.isMain() && !scenario.problem().evolving().isEmpty()) {
            Delays found = Delays.of(scenario, entry, policy, episodes);
            synchronized (this) {
                delays.put(index, found);
            }
        }
    }

    /** The findings so far. {@code withMaps} adds policy maps and schedules, from each method's median seed. */
    synchronized Findings findings(boolean withMaps) {
        Optional<Solution> optimum = solved.filter(Solution::feasible);
        List<ActionMap> maps = new ArrayList<>();
        List<Schedule> schedules = new ArrayList<>();
        Problem problem = scenario.problem();
        if (withMaps) {
            drawn.keySet().stream()
                    .sorted()
                    .collect(Collectors.groupingBy(
                            index -> entry(index).method(), LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .forEach(runs -> {
                        int median = runs.stream()
                                .sorted(Comparator.comparingDouble(
                                        index -> entry(index).score().objective()))
                                .toList()
                                .get((runs.size() - 1) / 2);
                        Mixture policy = requireNonNull(drawn.get(median));
                        if (!BEST.contains(entry(median).method())
                                && problem.users().size() <= MOST_MAPPED_USERS) {
                            maps.addAll(new PolicyMaps(scenario, optimum).of(entry(median), policy));
                        }
                        if (!problem.evolving().isEmpty()
                                || (problem.users().size() > 2 && problem.slots() <= MOST_DRAWN_SLOTS)) {
                            schedules.add(Schedules.of(scenario, entry(median).label(), Optional.of(policy), 1));
                        }
                    });
        }
        return new Findings(
                scenario.name(),
                scenario.problem(),
                ScenarioTable.sizes(scenario),
                ScenarioTable.users(scenario),
                notes() + finerGrid(),
                planned,
                optimum.map(Yardstick::of)
                        .or(() -> bound.map(known -> Yardstick.of(known, problem)))
                        .orElse(Yardstick.NONE),
                frontier,
                List.copyOf(entries.values()),
                maps,
                schedules,
                List.copyOf(delays.values()));
    }

    private synchronized Entry entry(int index) {
        return requireNonNull(entries.get(index));
    }

    private boolean has(String method) {
        return entries.values().stream().anyMatch(entry -> entry.method().equals(method));
    }

    private String notes() {
        String withoutReports = scenario.hasMemory() && has(Method.NO_REPORTS)
                ? Method.NO_REPORTS + " is the best mixture found of plans for independent fading. "
                : "";
        String ceiling = bound.map(known -> UpperBounds.text(known, scenario.problem()) + " ")
                .orElse("");
        if (Optimality.of(scenario) == Optimality.UNKNOWN) {
            return "The channel has memory, and its optimum is unknown. "
                    + ceiling
                    + (has(Method.INDEPENDENT_PLAN)
                            ? Method.INDEPENDENT_PLAN + " is the optimum for independent fading. "
                            : "")
                    + withoutReports;
        }
        return solved.map(known -> !known.feasible()
                                ? (Optimality.of(scenario) == Optimality.EXACT
                                                ? "No policy can keep the limits"
                                                : "No policy within the limits was found, which on a grid proves nothing")
                                        + "; the solvers' rows show their safest policies. "
                                : known.throughputError() > 0
                                        ? "The optimum is numerical: "
                                                + Goal.of(scenario.problem()).amount(Solving.objective(known, 4))
                                                + ", on a grid. "
                                        : "")
                        .orElseGet(() -> ExactSolver.isPractical(scenario)
                                ? ""
                                : "The scenario is too large to solve exactly. " + ceiling)
                + withoutReports;
    }

    private Optional<Score> scoreOf(List<String> methods) {
        return entries.values().stream()
                .filter(entry -> methods.contains(entry.method()))
                .findFirst()
                .map(Entry::score);
    }

    private String finerGrid() {
        return scoreOf(List.of(Method.FINE_POWER))
                .flatMap(fine -> scoreOf(BEST)
                        .flatMap(listed -> FinePower.of(scenario).flatMap(grid -> grid.advice(fine, listed))))
                .orElse("");
    }
}

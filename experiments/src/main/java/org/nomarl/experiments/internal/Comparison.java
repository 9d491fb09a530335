package org.nomarl.experiments.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.DistanceBand;
import org.nomarl.experiments.Evaluator;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.Solution;

/** Every method's outcomes on one scenario. */
public record Comparison(
        Scenario scenario,
        List<Outcome> outcomes,
        Optional<Solution> bound,
        Map<String, List<DistanceBand>> byDistance) {
    private static final List<String> BY_DISTANCE = List.of(Method.OPTIMAL, Method.NO_REPORTS, Method.LINK_ADAPTATION);

    private record Run(int index, Method method, long seed) {}

    /** Runs each baseline once and each learner for every seed. */
    public static Comparison run(
            Scenario scenario,
            List<Method> learners,
            List<Long> seeds,
            long episodes,
            int threads,
            TrainingListener listener) {
        List<Run> runs = new ArrayList<>();
        Method.baselines(scenario).forEach(method -> runs.add(new Run(runs.size(), method, seeds.get(0))));
        learners.forEach(method -> seeds.forEach(seed -> runs.add(new Run(runs.size(), method, seed))));
        double[] shares = new double[runs.size()];
        Set<String> warned = ConcurrentHashMap.newKeySet();
        List<Optional<Outcome>> outcomes = Parallel.map(runs, threads, run -> {
            TrainingListener part = new TrainingListener() {
                @Override
                public void progress(double share) {
                    synchronized (shares) {
                        shares[run.index()] = share;
                        listener.progress(Arrays.stream(shares).sum() / learners.size() / seeds.size());
                    }
                }

                @Override
                public void warning(String message) {
                    if (warned.add(message)) {
                        listener.warning(message);
                    }
                }
            };
            try {
                return Optional.of(run.method().run(scenario, run.seed(), episodes, part));
            } catch (InvalidInputException e) {
                part.warning("carrying on without " + run.method().name() + ": " + e.getMessage());
                return Optional.<Outcome>empty();
            }
        });
        List<Outcome> all = outcomes.stream().flatMap(Optional::stream).toList();
        List<Outcome> firsts = all.stream()
                .filter(outcome -> outcome.seed() == seeds.get(0)
                        && (outcome.training() != null || BY_DISTANCE.contains(outcome.method()))
                        && scenario.hasPlacements())
                .toList();
        Map<String, List<DistanceBand>> byDistance = new LinkedHashMap<>();
        List<List<DistanceBand>> bands = Parallel.map(
                firsts,
                threads,
                outcome -> Evaluator.byDistance(
                        scenario, requireNonNull(outcome.policy()), Math.max(2, episodes / 2), outcome.seed()));
        for (int at = 0; at < firsts.size(); at++) {
            String method = firsts.get(at).method();
            byDistance.put(method, bands.get(at));
            new DistanceTable(scenario.problem(), bands.get(at))
                    .warnings()
                    .forEach(warning -> listener.warning(method + ": " + warning));
        }
        return new Comparison(scenario, all, ExactSolver.upperBound(scenario), byDistance);
    }

    public Problem problem() {
        return scenario.problem();
    }

    /** The optimum, if it was computed and the limits can be met. */
    public Optional<Solution> optimum() {
        return outcomes.stream()
                .filter(outcome -> outcome.method().equals(Method.OPTIMAL))
                .flatMap(outcome -> Stream.ofNullable(outcome.solution()))
                .filter(Solution::feasible)
                .findFirst();
    }

    public double optimalThroughput() {
        return optimum().map(solution -> solution.score().throughput()).orElse(Double.NaN);
    }

    public double shareOfOptimum(Outcome outcome) {
        return Verdicts.shareOfOptimum(
                outcome.score().throughput(), outcome.score().keepsLimits(problem()), optimalThroughput());
    }

    public Map<String, List<Outcome>> byMethod() {
        return outcomes.stream()
                .collect(Collectors.groupingBy(Outcome::method, LinkedHashMap::new, Collectors.toList()));
    }

    /** A few lines on how the figures were obtained. */
    public String basis() {
        String scoring = outcomes.stream()
                        .allMatch(outcome -> outcome.evaluation().exact())
                ? "All figures are exact."
                : outcomes.stream().anyMatch(outcome -> outcome.evaluation().exact())
                        ? "Figures marked ~ are simulated or numerical, and the others exact."
                        : "All figures are simulated or numerical.";
        String blind = scenario.hasMemory() && byMethod().containsKey(Method.NO_REPORTS)
                ? " " + Method.NO_REPORTS + " is the best mixture found of plans for independent fading."
                : "";
        if (Optimality.of(scenario) == Optimality.UNKNOWN) {
            return "The channel has memory, and its optimum is unknown. "
                    + bound.map(known -> Solving.boundText(known) + " ").orElse("")
                    + (byMethod().containsKey(Method.INDEPENDENT_PLAN)
                            ? Method.INDEPENDENT_PLAN + " is the optimum for independent fading. "
                            : "")
                    + scoring + blind;
        }
        if (!byMethod().containsKey(Method.OPTIMAL)) {
            return "The scenario is too large to solve. " + scoring + blind;
        }
        return optimum()
                        .map(known -> known.throughputError() > 0
                                ? "The optimum is numerical: " + Solving.packets(known, 4) + " packets, on a grid. "
                                : "")
                        .orElse("No policy can keep the limits; the solvers' rows show their safest policies. ")
                + scoring
                + blind;
    }

    /** A row per method and seed, for people. */
    public Table table() {
        Table table = new Table("method", "level", "seed", "throughput", "outage", "of optimum", "limit");
        for (Outcome outcome : outcomes) {
            TrainingResult training = outcome.training();
            table.add(
                    outcome.method(),
                    training == null ? "-" : Verdicts.level(training.blackBox()),
                    training == null ? "-" : outcome.seed(),
                    (outcome.evaluation().exact() ? "" : "~")
                            + Numbers.fixed(outcome.score().throughput(), 4),
                    Verdicts.outages(outcome.score(), problem()),
                    Verdicts.percentOrDash(shareOfOptimum(outcome)),
                    Verdicts.ofLimits(outcome.evaluation().estimate(), problem())
                            + (training == null || training.confirmed() ? "" : ", not confirmed"));
        }
        return table;
    }

    public List<Json> json() {
        return outcomes.stream()
                .map(outcome -> {
                    Json json = new Json()
                            .put("method", outcome.method())
                            .putAll(Verdicts.json(outcome.evaluation(), problem()))
                            .put("shareOfOptimum", shareOfOptimum(outcome));
                    TrainingResult training = outcome.training();
                    return training == null
                            ? json
                            : json.put("seed", outcome.seed())
                                    .put("confirmed", training.confirmed())
                                    .put("steps", training.steps())
                                    .put("blackBox", training.blackBox());
                })
                .toList();
    }
}

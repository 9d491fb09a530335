package org.nomarl.experiments.internal;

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
import org.nomarl.env.internal.Json;
import org.nomarl.env.internal.Numbers;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.Solution;

/** Every method's outcomes on one scenario. */
public record Comparison(Scenario scenario, List<Outcome> outcomes) {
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
        return new Comparison(
                scenario, outcomes.stream().flatMap(Optional::stream).toList());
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

    /** One line on how the figures were obtained. */
    public String basis() {
        if (scenario.hasMemory()) {
            return "The channel has memory, so there is no exact optimum and all figures are simulated; "
                    + Method.INDEPENDENT_PLAN + " is the optimum for independent fading.";
        }
        if (!ExactScorer.applies(scenario)) {
            return "There are too many states for an exact optimum, so the figures are simulated.";
        }
        return optimum().isPresent()
                ? "All figures are exact."
                : "No policy can keep the limits; the solvers' rows show their safest policies. All figures are exact.";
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
                    Numbers.fixed(outcome.score().throughput(), 4),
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

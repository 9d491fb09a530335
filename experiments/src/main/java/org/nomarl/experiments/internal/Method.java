package org.nomarl.experiments.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.Setting;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.models.Mixture;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.LeastSlackScheduler;
import org.nomarl.solver.Optimality;
import org.nomarl.solver.Solution;

/** One way to get a policy for a scenario: a solver, a baseline or a learner. */
public final class Method {
    public static final String OPTIMAL = "optimal";
    public static final String INDEPENDENT_PLAN = "independent-plan";
    public static final String UPPER_BOUND = "upper-bound";
    public static final String SAFEST = "safest";
    public static final String NO_REPORTS = "no-reports";
    public static final String LINK_ADAPTATION = "link-adaptation";

    /** The slots of the uniformly random log that an offline learner gets, unless the steps are given. */
    public static final long LOGGED_SLOTS = 1_000_000;

    private static final List<String> BASELINES = List.of(
            OPTIMAL,
            "bisection",
            "subgradient",
            INDEPENDENT_PLAN,
            "order-ascending",
            "order-descending",
            "order-1>2",
            "order-2>1",
            "oma",
            SAFEST,
            UPPER_BOUND,
            NO_REPORTS,
            LINK_ADAPTATION,
            "heuristic",
            "random");

    private final String name;
    private final Map<String, Node> settings;

    private Method(String name, Map<String, Node> settings) {
        this.name = name;
        this.settings = settings;
    }

    public static List<String> names() {
        return Stream.concat(BASELINES.stream(), Trainer.agents().stream()).toList();
    }

    /** A method with its default settings. */
    public static Method named(String name) {
        return new Method(Checks.oneOf("method", name, names()), Map.of());
    }

    /** The solvers and baselines that a comparison on this scenario shows. */
    public static List<Method> baselines(Scenario scenario) {
        Problem problem = scenario.problem();
        List<String> names = new ArrayList<>();
        if (Solving.isPossible(scenario)) {
            names.add(OPTIMAL);
            if (problem.limits().size() <= 1 || problem.features().isEmpty()) {
                names.add(problem.limits().size() > 1 ? "subgradient" : "bisection");
            }
            if (problem.actions().superposedUsers() > 1) {
                names.addAll(
                        problem.users().size() == 2
                                ? List.of("order-1>2", "order-2>1")
                                : List.of("order-ascending", "order-descending"));
                if (IntStream.range(0, problem.actionCount())
                        .anyMatch(action -> ActionFilter.oneUserPerSlot().allows(problem.actions(), action))) {
                    names.add("oma");
                }
            }
        } else if (ExactSolver.isPractical(scenario)) {
            names.add(INDEPENDENT_PLAN);
        }
        if (scenario.reports() != null && ExactSolver.isPractical(scenario.withReports(null))) {
            names.add(NO_REPORTS);
        }
        if (!problem.features().isEmpty()) {
            names.add(LINK_ADAPTATION);
        }
        names.addAll(List.of("heuristic", "random"));
        return names.stream().map(Method::named).toList();
    }

    public String name() {
        return name;
    }

    public boolean isLearner() {
        return Trainer.agents().contains(name);
    }

    /** The settings that it takes. For an offline learner, {@code steps} is the length of its log. */
    public List<String> settingNames() {
        if (!isLearner()) {
            return List.of();
        }
        Trainer usual = Trainer.of(name, Settings.defaults());
        Stream<Trainer> levels = usual.isOffline()
                ? Stream.of(usual)
                : Stream.of(usual, Trainer.of(name, Settings.defaults().with("blackBox", true)));
        return Stream.concat(
                        Stream.of("steps"),
                        levels.flatMap(level -> level.settings().stream()).map(Setting::name))
                .filter(key -> !key.equals("seed"))
                .distinct()
                .toList();
    }

    /** Takes those of the settings that it knows, and refuses values that are out of range. */
    public Method with(Node offered) {
        Map<String, Node> merged = new TreeMap<>(settings);
        settingNames().forEach(key -> offered.find(key).ifPresent(value -> merged.put(key, value)));
        Method method = new Method(name, merged);
        if (isLearner() && method.trainer(1).isOffline()) {
            Checks.range("steps", (double) method.loggedSlots(), 1, 1e12);
        }
        return method;
    }

    /** The settings that differ from the defaults, as text. */
    public Map<String, String> settings() {
        Map<String, String> texts = new TreeMap<>();
        settings.forEach((key, value) -> texts.put(key, text(value)));
        return texts;
    }

    private static String text(Node value) {
        return value.isList() ? value.items().stream().map(Node::text).collect(Collectors.joining(",")) : value.text();
    }

    public Trainer trainer(long seed) {
        boolean offline = Trainer.of(name, Settings.defaults()).isOffline();
        Settings all = Settings.defaults().with("seed", seed);
        for (Map.Entry<String, Node> setting : settings.entrySet()) {
            if (!(offline && setting.getKey().equals("steps"))) {
                all = all.with(
                        setting.getKey(),
                        text(setting.getValue()),
                        setting.getValue().place());
            }
        }
        return Trainer.of(name, all);
    }

    private long loggedSlots() {
        return Optional.ofNullable(settings.get("steps")).map(Node::wholeNumber).orElse(LOGGED_SLOTS);
    }

    /** Gets the policy and scores it on the true channel, over this many episodes where that takes simulation. */
    public Outcome run(Scenario scenario, long seed, long episodes, TrainingListener listener) {
        if (name.equals("random")) {
            return new Outcome(name, seed, Evaluator.evaluateRandom(scenario, episodes, seed), null, null, null);
        }
        if (isLearner()) {
            TrainingResult training = train(scenario, seed, listener);
            return new Outcome(
                    name,
                    seed,
                    Evaluator.evaluate(scenario, training.policy(), episodes, seed),
                    null,
                    training,
                    training.policy());
        }
        Optional<Mixture> rule = rule(scenario, episodes, seed);
        if (rule.isPresent()) {
            return new Outcome(
                    name, seed, Evaluator.evaluate(scenario, rule.get(), episodes, seed), null, null, rule.get());
        }
        Scenario solved = solved(scenario);
        Solution solution = solve(solved);
        boolean assumes = Optimality.of(solved) == Optimality.UNKNOWN;
        return new Outcome(
                name,
                seed,
                assumes ? Evaluator.evaluate(scenario, solution.policy(), episodes, seed) : Evaluation.of(solution),
                solution,
                null,
                solution.policy());
    }

    /** The solver or baseline of this name, if there is one. */
public static Optional<Method> baseline(String typed) { return Names.find(typed, BASELINES).map(Method::named); }

/** A solver's or a baseline's policy; empty for random actions, which are no policy. */
public Optional<Mixture> policy(Scenario scenario, long episodes, long seed) {
return name.equals("random") ? Optional.empty() : rule(scenario, episodes, seed).or(() -> Optional.of(solve(solved(scenario)).policy()));
}

private Optional<Mixture> rule(Scenario scenario, long episodes, long seed) {
        return switch (name) {
            case "heuristic" ->
                Optional.of(Mixture.of(scenario.problem().withFeatures(List.of()), new LeastSlackScheduler(scenario)));
            // Limits that nothing can meet leave the solver with its safest policy.
            case SAFEST ->
                Optional.of(new ExactSolver(Solving.withLimitsScaled(scenario, 1e-9))
                        .optimal()
                        .policy());
            case LINK_ADAPTATION -> Optional.of(Baselines.linkAdaptation(scenario, episodes, seed));
            case NO_REPORTS ->
                scenario.hasMemory()
                        ? Optional.of(Baselines.withoutReports(scenario, episodes, seed))
                        : Optional.empty();
            default -> Optional.empty();
        };
    }

    /** The scenario that the solver is given. */
    private Scenario solved(Scenario scenario) {
        boolean unknown = Optimality.of(scenario) == Optimality.UNKNOWN;
        if (name.equals(OPTIMAL) && unknown) {
            throw new InvalidInputException("this channel has memory, and its optimum is unknown; use the method "
                    + UPPER_BOUND + " or " + INDEPENDENT_PLAN);
        }
        if (name.equals(UPPER_BOUND) && unknown) {
            return ExactSolver.informed(scenario)
                    .orElseThrow(() -> new InvalidInputException(
                            "no upper bound is known for this fading, or the scenario is too large for one"));
        }
        if (name.equals(INDEPENDENT_PLAN) && !unknown && scenario.hasMemory()) {
            throw new InvalidInputException(
                    "the optimum of this scenario is known; use the method " + OPTIMAL + " or " + NO_REPORTS);
        }
        return name.equals(NO_REPORTS) ? scenario.withReports(null) : scenario;
    }

    private TrainingResult train(Scenario scenario, long seed, TrainingListener listener) {
        Trainer trainer = trainer(seed);
        Problem problem = scenario.problem();
        trainer.check(problem);
        return trainer.isOffline()
                ? trainer.train(
                        problem, LogSummary.of(SimulatedLog.random(scenario, loggedSlots(), seed), problem), listener)
                : trainer.train(new NomaEnvironment(scenario), listener);
    }

    private Solution solve(Scenario scenario) {

        int users = scenario.problem().users().size();
        ExactSolver solver = new ExactSolver(
                scenario,
                switch (name) {
                    case "order-1>2" -> ActionFilter.order(List.of(0, 1));
                    case "order-2>1" -> ActionFilter.order(List.of(1, 0));
                    case "order-ascending" ->
                        ActionFilter.order(IntStream.range(0, users).boxed().toList());
                    case "order-descending" ->
                        ActionFilter.order(IntStream.range(0, users)
                                .map(user -> users - 1 - user)
                                .boxed()
                                .toList());
                    case "oma" -> ActionFilter.oneUserPerSlot();
                    default -> ActionFilter.all();
                });
        return new SolveRequest(name.equals("bisection") || name.equals("subgradient") ? name : OPTIMAL, null, false)
                .solve(solver);
    }
}

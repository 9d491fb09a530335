package org.nomarl.experiments.internal.methods;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Checks;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.internal.rules.Schedulers;

/** The registry of solvers and baselines, and the choice of those that a comparison runs. */
public final class Baselines {
    static final String PROPORTIONAL_FAIR = "proportional-fair";
    static final String RANDOM = "random";
    private static final String EDF = "edf";
    private static final String LARGEST_DEBT_FIRST = "largest-debt-first";
    private static final String MAX_WEIGHT = "max-weight";

    /** Every baseline by name, in the order in which users see them listed. */
    private static final Map<String, Baseline.Procedure> PROCEDURES = procedures();

    private Baselines() {}

    private static Map<String, Baseline.Procedure> procedures() {
        Map<String, Baseline.Procedure> all = new LinkedHashMap<>();
        all.put(Method.OPTIMAL, new SolverProcedure(Method.OPTIMAL, false, Variants::withKnownOptimum));
        all.put(Method.PRICED, new SolverProcedure(Method.PRICED, true, SolverProcedure.Variant::of));
        all.put(Method.NO_DROPPING, bestOf(SolverProcedure.Variant::of));
        all.put("bisection", new SolverProcedure("bisection", false, SolverProcedure.Variant::of));
        all.put("subgradient", new SolverProcedure("subgradient", false, SolverProcedure.Variant::of));
        all.put(Method.INDEPENDENT_PLAN, new SolverProcedure(Method.OPTIMAL, false, Variants::asIfIndependent));
        all.put(
                "order-ascending",
                bestOf(scenario -> Variants.ordered(scenario, scenario.links().size(), true)));
        all.put(
                "order-descending",
                bestOf(scenario -> Variants.ordered(scenario, scenario.links().size(), false)));
        all.put("order-1>2", bestOf(scenario -> Variants.ordered(scenario, 2, true)));
        all.put("order-2>1", bestOf(scenario -> Variants.ordered(scenario, 2, false)));
        all.put("oma", bestOf(Variants::oneUserPerSlot));
        all.put(Method.FDMA, bestOf(Variants::splitBand));
        all.put(Method.FINE_POWER, bestOf(Variants::finePower));
        all.put(Method.SAFEST, new RuleProcedure(TunedRules::safest));
        all.put(Method.UPPER_BOUND, new SolverProcedure(Method.OPTIMAL, false, Variants::informed));
        all.put(Method.NO_REPORTS, Baselines::withoutReports);
        all.put(Method.LINK_ADAPTATION, new RuleProcedure(TunedRules::linkAdaptation));
        all.put("round-robin", new RuleProcedure(TunedRules::roundRobin));
        all.put(PROPORTIONAL_FAIR, RuleProcedure.PROPORTIONAL_FAIR);
        all.put("near-far", new RuleProcedure(TunedRules::nearFar));
        all.put("heuristic", new RuleProcedure(TunedRules::heuristic));
        all.put(
                EDF,
                new RuleProcedure(
                        TunedRules::earliestDeadlineFirst,
                        problem -> !problem.evolving().isEmpty(),
                        "a user with traffic or of kind status, so that deadlines differ"));
        all.put(
                LARGEST_DEBT_FIRST,
                new RuleProcedure(
                        TunedRules::largestDebtFirst,
                        problem -> !problem.processes().isEmpty(),
                        "a user of kind reliable or status"));
        all.put(MAX_WEIGHT, new RuleProcedure(TunedRules::maxWeight, Baselines::hasAges, "a user of kind status"));
        all.put(
                RANDOM,
                task -> new Outcome(
                        RANDOM,
                        task.seed(),
                        Evaluator.evaluateRandom(task.scenario(), task.episodes(), task.seed()),
                        null));
        return all;
    }

    private static boolean hasAges(Problem problem) {
        return problem.users().stream().anyMatch(User::status);
    }

    private static Baseline.Procedure bestOf(Function<Scenario, SolverProcedure.Variant> variant) {
        return new SolverProcedure(Method.OPTIMAL, true, variant);
    }

    /** With correlated fading the optimum without reports is unknown, so i.i.d.-fading policies are tuned. */
    private static Outcome withoutReports(Baseline.Task task) {
        Scenario plain = task.scenario().withReports(null);
        return (plain.hasMemory() && ExactSolver.isPractical(plain)
                        ? new RuleProcedure(TunedRules::withoutReports)
                        : bestOf(unused -> SolverProcedure.Variant.of(plain)))
                .run(task);
    }

    static List<String> names() {
        return List.copyOf(PROCEDURES.keySet());
    }

    public static Optional<Baseline> find(String typed) {
        return Names.find(typed, names())
                .map(name -> new Baseline(name, requireNonNull(PROCEDURES.get(name)), name.equals(Method.NO_DROPPING)));
    }

    /** Applies the settings to each baseline. The optimum stays beside its restricted form, as the reference. */
    public static List<Method> with(List<Method> baselines, Node settings) {
        Map<String, Method> byName = new LinkedHashMap<>();
        for (Method method : baselines) {
            if (method.name().equals(Method.OPTIMAL)) {
                byName.put(Method.OPTIMAL, method);
            }
            Method set = method.with(settings);
            byName.putIfAbsent(set.name(), set);
        }
        return List.copyOf(byName.values());
    }

    private static String best(Scenario scenario) {
        return Solving.isPossible(scenario) ? Method.OPTIMAL : Method.PRICED;
    }

    /** The named baselines, preceded by the optimum or, where that cannot be computed, the index policy. */
    public static List<Method> chosen(Scenario scenario, List<String> typed) {
        List<String> known = Stream.concat(names().stream(), Stream.of("none")).toList();
        return Stream.concat(
                        Stream.of(best(scenario)), typed.stream().map(name -> Checks.oneOf("baseline", name, known)))
                .filter(name -> !name.equals("none"))
                .distinct()
                .map(Method::named)
                .toList();
    }

    /** The usual baselines that follow a rule, and give a policy. */
    static List<Baseline> rules(Scenario scenario) {
        return usual(scenario).stream()
                .flatMap(method -> find(method.name()).stream())
                .filter(baseline -> baseline.procedure() instanceof RuleProcedure)
                .toList();
    }

    /** Whether the method is a scheduler that follows a rule. */
    public static boolean isRule(String method) {
        return find(method)
                .map(Baseline::procedure)
                .filter(procedure ->
                        procedure instanceof RuleProcedure || procedure.equals(RuleProcedure.PROPORTIONAL_FAIR))
                .isPresent();
    }

    public static List<Method> usual(Scenario scenario) {
        Problem problem = scenario.problem();
        List<String> names = new ArrayList<>();
        if (Solving.isPossible(scenario)
                && (problem.limits().size() <= 1 || problem.features().isEmpty())) {
            names.add(problem.limits().size() > 1 ? "subgradient" : "bisection");
        } else if (!Solving.isPossible(scenario) && ExactSolver.isPractical(scenario)) {
            names.add(Method.INDEPENDENT_PLAN);
        }
        if (problem.actions().superposedUsers() > 1) {
            // With many users, decoding in the order of the users' numbers is not a meaningful baseline.
            if (Solving.isPossible(scenario)) {
                names.addAll(
                        problem.users().size() == 2
                                ? List.of("order-1>2", "order-2>1")
                                : List.of("order-ascending", "order-descending"));
            }
            if (IntStream.range(0, problem.actionCount())
                    .anyMatch(action -> ActionFilter.oneUserPerSlot().allows(problem.actions(), action))) {
                names.add("oma");
            }
            if (!scenario.reception().splitsBand()) {
                names.add(Method.FDMA);
            }
        }
        if (FinePower.of(scenario).isPresent()) {
            names.add(Method.FINE_POWER);
        }
        if (scenario.reports() != null) {
            names.add(Method.NO_REPORTS);
        }
        names.addAll(List.of(Method.LINK_ADAPTATION, "round-robin", PROPORTIONAL_FAIR));
        if (!Schedulers.pairShares(problem).isEmpty()) {
            names.add("near-far");
        }
        names.add("heuristic");
        if (problem.hasTraffic()) {
            names.addAll(List.of(EDF, LARGEST_DEBT_FIRST));
        }
        if (hasAges(problem)) {
            names.add(MAX_WEIGHT);
        }
        names.add(RANDOM);
        return chosen(scenario, names);
    }
}

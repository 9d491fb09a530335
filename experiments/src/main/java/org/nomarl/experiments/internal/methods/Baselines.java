package org.nomarl.experiments.internal.methods;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Checks;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.internal.rules.Schedulers;

/** Which solvers and baselines there are, and which of them a comparison shows. */
public final class Baselines {
    static final String PROPORTIONAL_FAIR = "proportional-fair";
    static final List<String> NAMES = List.of(
            Method.OPTIMAL,
            Method.PRICED,
            Method.NO_DROPPING,
            "bisection",
            "subgradient",
            Method.INDEPENDENT_PLAN,
            "order-ascending",
            "order-descending",
            "order-1>2",
            "order-2>1",
            "oma",
            Method.FDMA,
            Method.FINE_POWER,
            Method.SAFEST,
            Method.UPPER_BOUND,
            Method.NO_REPORTS,
            Method.LINK_ADAPTATION,
            "round-robin",
            PROPORTIONAL_FAIR,
            "near-far",
            "heuristic",
            "random");

    /** Those that cannot be kept from dropping payloads. */
    static final List<String> UNRESTRICTED = List.of(Method.UPPER_BOUND, "random");

    private Baselines() {}

    /** The methods under these settings. The optimum is the yardstick, so it stays beside any restricted form of itself. */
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

    /** These, after the optimum or the priced plan. */
    public static List<Method> chosen(Scenario scenario, List<String> typed) {
        List<String> known = Stream.concat(NAMES.stream(), Stream.of("none")).toList();
        return Stream.concat(
                        Stream.of(best(scenario)), typed.stream().map(name -> Checks.oneOf("baseline", name, known)))
                .filter(name -> !name.equals("none"))
                .distinct()
                .map(Method::named)
                .toList();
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
            // Among many users, an order by their numbers is no scheme that anyone would use.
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
        names.addAll(List.of("heuristic", "random"));
        return chosen(scenario, names);
    }
}

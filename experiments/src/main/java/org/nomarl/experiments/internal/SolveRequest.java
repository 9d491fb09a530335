package org.nomarl.experiments.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;

/** Which solver to run, and on which actions. The last three are the subgradient method's. */
public record SolveRequest(
        String method, @Nullable String order, boolean oma, double stepSize, double tolerance, int iterations) {
    public static final double STEP_SIZE = 5;
    public static final double TOLERANCE = 1e-3;
    public static final int ITERATIONS = 300;

    public SolveRequest {
        method = Checks.oneOf("method", method, List.of(Method.OPTIMAL, "bisection", "subgradient"));
    }

    public SolveRequest(String method, @Nullable String order, boolean oma) {
        this(method, order, oma, STEP_SIZE, TOLERANCE, ITERATIONS);
    }

    public Solution solve(ExactSolver solver) {
        return switch (method) {
            case "bisection" -> solver.bisection();
            case "subgradient" -> solver.subgradient(stepSize, tolerance, iterations);
            default -> solver.optimal();
        };
    }

    public ActionFilter filter(Problem problem) {
        List<Integer> users = order == null ? List.of() : ActionColumns.parseOrder(order);
        if (order != null
                && (users.size() < 2
                        || Set.copyOf(users).size() < users.size()
                        || Collections.max(users) >= problem.users().size())) {
            throw new InvalidInputException("--order must list two or more different users out of 1 to "
                    + problem.users().size() + ", in quotes: --order '2>1'");
        }
        ActionFilter ordered = ActionFilter.order(users);
        return (actions, action) -> ordered.allows(actions, action)
                && (!oma || ActionFilter.oneUserPerSlot().allows(actions, action));
    }

    /** As a saved policy records them. */
    public Map<String, Object> settings() {
        Map<String, Object> settings = new TreeMap<>(Map.of("order", order == null ? "free" : order, "oma", oma));
        if (method.equals("subgradient")) {
            settings.putAll(Map.of("stepSize", stepSize, "tolerance", tolerance, "iterations", iterations));
        }
        return settings;
    }
}

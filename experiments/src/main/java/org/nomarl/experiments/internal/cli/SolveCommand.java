package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.ActionColumns;
import org.nomarl.env.internal.Json;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.Method;
import org.nomarl.experiments.internal.Table;
import org.nomarl.models.Mixture;
import org.nomarl.models.PolicyTable;
import org.nomarl.models.SavedPolicy;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Find the best policy with full knowledge of the channel.")
final class SolveCommand implements Subcommand {
    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "optimal (default), bisection (the paper's, for one limit) or subgradient.")
    private String method = Method.OPTIMAL;

    @Option(names = "--order", paramLabel = "ORDER", description = "Allow only this decoding order, such as '1>2'.")
    private @Nullable String order;

    @Option(names = "--oma", description = "Serve at most one user a slot.")
    private boolean oma;

    @Option(
            names = "--step-size",
            paramLabel = "X",
            description = "subgradient: step n has length X/sqrt(n) (default: 5).")
    private double stepSize = Method.SUBGRADIENT_STEP;

    @Option(
            names = "--tolerance",
            paramLabel = "X",
            description = "subgradient: stop at this relative duality gap (default: 0.001).")
    private double tolerance = Method.SUBGRADIENT_TOLERANCE;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "subgradient: stop after this many steps (default: 300).")
    private int iterations = Method.SUBGRADIENT_ITERATIONS;

    @Option(
            names = "--out",
            paramLabel = "POLICY",
            description = "Save the policy; as a table if the name ends in .csv.")
    private @Nullable Path out;

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        String chosen = Names.choose("method", method, List.of(Method.OPTIMAL, "bisection", "subgradient"));
        Scenario scenario = scenarioArgument.load(terminal);
        if (out != null) {
            scenarioArgument.checkOutput(out, null);
        }
        ActionFilter filter = filter(scenario.problem());
        ExactSolver solver = scenarioArgument.naming(() -> new ExactSolver(scenario, filter));
        if (scenario.hasMemory()) {
            terminal.warn(
                    "the channel has memory; this plan and its figures assume independent fading, so score it with 'noma evaluate'");
        }
        Solution solution = switch (chosen) {
            case "bisection" -> solver.bisection();
            case "subgradient" -> solver.subgradient(stepSize, tolerance, iterations);
            default -> solver.optimal();
        };
        if (out != null) {
            save(out, solution.policy(), scenario, chosen);
        }
        format.print(
                terminal,
                json(solution).put("method", chosen).put("assumesIndependentFading", scenario.hasMemory()),
                text(solution));
        return solution.feasible() ? Commands.DONE : Commands.LIMITS_NOT_MET;
    }

    private ActionFilter filter(Problem problem) {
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

    private void save(Path file, Mixture policy, Scenario scenario, String chosen) {
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
            PolicyTable.write(file, policy);
            return;
        }
        Map<String, Object> settings = new TreeMap<>(Map.of("order", order == null ? "free" : order, "oma", oma));
        if (chosen.equals("subgradient")) {
            settings.putAll(Map.of("stepSize", stepSize, "tolerance", tolerance, "iterations", iterations));
        }
        new SavedPolicy(policy, scenario.toJson(), chosen, settings, 0).write(file);
    }

    static Json json(Solution solution) {
        Json json = new Json()
                .put("feasible", solution.feasible())
                .put("throughput", solution.score().throughput())
                .put("outage", solution.score().outage())
                .put("multipliers", solution.multipliers());
        return solution.feasible()
                ? json.put("dualityGap", solution.dualityGap())
                        .put("weights", solution.policy().weights())
                : json.put("lowestOutage", solution.lowestOutage()).put("limitsConflict", solution.limitsConflict());
    }

    private static String text(Solution solution) {
        Table table = new Table(
                solution.feasible() ? "throughput" : "safest policy's throughput",
                Numbers.fixed(solution.score().throughput(), 6) + " packets per episode");
        table.add("outage", Numbers.brief(solution.score().outage()));
        table.add("limit", Numbers.brief(solution.policy().problem().maxOutages()));
        if (!solution.feasible()) {
            return infeasibility(solution) + "\n" + table.text();
        }
        table.add("multipliers", Numbers.brief(solution.multipliers()));
        table.add("duality gap", Numbers.brief(solution.dualityGap()));
        table.add("mixture weights", Numbers.brief(solution.policy().weights()));
        return table.text();
    }

    static String infeasibility(Solution solution) {
        return (solution.limitsConflict()
                        ? "Each limit can be met alone, but not all together."
                        : "The outage limit cannot be met.")
                + " The lowest outage that can be reached"
                + (solution.lowestOutage().length > 1 ? ", for each user served alone," : "") + " is "
                + Numbers.brief(solution.lowestOutage()) + ".";
    }
}

package org.nomarl.experiments.internal.cli;

import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Json;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.report.ScenarioTable;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Show a scenario's mean SNRs and sizes, and whether its limits can be met.")
final class DescribeCommand implements Subcommand {
    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Scenario scenario = scenarioArgument.load(terminal);
        Problem problem = scenario.problem();
        Json json = new Json()
                .put("name", scenario.name())
                .put("users", problem.users().size())
                .put("slots", problem.slots())
                .put("actions", problem.actions().size())
                .put("states", problem.stateCount())
                .put(
                        "meanSnrDb",
                        IntStream.range(0, problem.users().size())
                                .mapToDouble(user -> 10 * Math.log10(scenario.meanSnr(user)))
                                .toArray())
                .put("exact", ExactScorer.applies(scenario));
        String verdict =
                "There are too many states to tell exactly whether the limits can be met; 'noma train --agent dqn' can confirm them.";
        if (StateSpace.fits(problem)) {
            ExactSolver solver = new ExactSolver(scenario);
            Solution solution = solver.optimal();
            double[] lowest = solver.lowestOutages();
            json.put("usefulActions", solver.usefulActionCount())
                    .putAll(SolveCommand.json(solution))
                    .put("lowestOutage", lowest);
            verdict = "Actions that no other dominates: " + solver.usefulActionCount() + ".\n"
                    + (scenario.hasMemory()
                            ? "The channel has memory; what follows holds for independent fading only.\n"
                            : "")
                    + (solution.feasible()
                            ? "The limits can be met, with at most "
                                    + Numbers.fixed(solution.score().throughput(), 4)
                                    + " packets per episode. Lowest outage, served alone: " + Numbers.brief(lowest)
                                    + "."
                            : SolveCommand.infeasibility(solution));
        }
        format.print(
                terminal,
                json,
                Names.shorten(scenario.name()) + "\n"
                        + ScenarioTable.users(scenario).text() + "\n\n" + ScenarioTable.sizes(problem) + "\n"
                        + verdict);
        return Commands.DONE;
    }
}

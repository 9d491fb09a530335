package org.nomarl.experiments.internal.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.MeasuredColumn;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.ScenarioTable;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.UpperBounds;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;
import org.nomarl.solver.UpperBound;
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
                .put("link", problem.isUplink() ? "uplink" : "downlink")
                .put("subchannels", problem.subchannels())
                .put("actions", problem.actionCount())
                .put("states", problem.stateCount())
                .put(
                        "meanSnrDb",
                        IntStream.range(0, problem.users().size())
                                .mapToDouble(user -> Decibels.of(scenario.meanSnr(user)))
                                .toArray())
                .put(
                        "demands",
                        IntStream.range(0, problem.users().size())
                                .mapToObj(user -> ScenarioTable.demands(problem, user))
                                .toList())
                .put("shown", problem.features().stream().map(Feature::name).toList())
                .put("exact", ExactScorer.applies(scenario));
        String verdict;
        if (ExactSolver.isPractical(scenario)) {
            ExactSolver solver = new ExactSolver(scenario);
            Solution solution = solver.optimal();
            Solving solving = Solving.of(scenario, solver, solution, false);
            double[] lowest = solver.lowestOutages();
            json.put("usefulActions", solver.usefulActionCount())
                    .putAll(solving.json())
                    .put("lowestOutage", lowest);
            verdict = "Actions that no other dominates: " + solver.usefulActionCount() + ".\n"
                    + (solving.assumesIndependentFading()
                            ? "The channel has memory; what follows holds for independent fading only.\n"
                            : "")
                    + (solution.feasible()
                            ? (Verdicts.isUnlimited(problem)
                                            ? "No limit is stated, and the best objective is "
                                            : problem.isWeighted()
                                                    ? "The limits can be met, with an objective of at most "
                                                    : "The limits can be met, with at most ")
                                    + Goal.of(problem).perEpisode(Solving.objective(solution, 4)) + "."
                                    + (lowest.length == 0
                                            ? ""
                                            : " Lowest outage, served alone: " + Numbers.brief(lowest) + ".")
                            : solving.infeasibility())
                    + solving.bound()
                            .map(bound -> "\n" + UpperBounds.text(bound, problem))
                            .orElse("");
        } else {
            Optional<UpperBound> bound = UpperBounds.of(scenario);
            bound.ifPresent(known ->
                    json.putAll(UpperBounds.json(known, problem)).put("provedInfeasible", known.provesInfeasible()));
            verdict = "The scenario is too large to solve exactly. "
                    + bound.filter(UpperBound::provesInfeasible)
                            .map(proof -> UpperBounds.infeasibility(proof, problem))
                            .orElseGet(() -> bound.map(known -> UpperBounds.text(known, problem) + "\n")
                                            .orElse("") + "'noma solve' looks for a plan that keeps the limits.");
        }
        List<Json> measured = new ArrayList<>();
        for (MeasuredColumn column : scenarioArgument.measured()) {
            double[] sorted = Arrays.stream(column.valuesDb()).sorted().toArray();
            double[] range = {
                sorted[0], (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2, sorted[sorted.length - 1]
            };
            measured.add(new Json()
                    .put("file", column.file())
                    .put("column", column.column())
                    .putAll(column.sheet().isEmpty() ? new Json() : new Json().put("sheet", column.sheet()))
                    .put("used", sorted.length)
                    .put("skipped", column.skipped())
                    .put("lowestDb", range[0])
                    .put("medianDb", range[1])
                    .put("highestDb", range[2]));
            verdict += "\n" + column.file() + (column.sheet().isEmpty() ? "" : ", sheet '" + column.sheet() + "'")
                    + ", column '" + Names.shorten(column.column()) + "': used "
                    + Numbers.count(sorted.length) + " values"
                    + (column.skipped().isEmpty() ? "" : ", skipped " + column.reasons())
                    + ". Lowest, median and highest: " + Numbers.brief(range) + " dB.";
        }
        format.print(
                terminal,
                json.put("measured", measured),
                Names.shorten(scenario.name()) + "\n"
                        + ScenarioTable.users(scenario).text() + "\n\n" + ScenarioTable.sizes(scenario) + "\n"
                        + verdict);
        return Commands.DONE;
    }
}

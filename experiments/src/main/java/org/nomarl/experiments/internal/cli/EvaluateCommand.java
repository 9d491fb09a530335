package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.LogSummary;
import org.nomarl.env.Action;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.DistanceTable;
import org.nomarl.experiments.internal.Scoring;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policies;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Score a policy: exactly where possible, otherwise by simulation or from a log.")
final class EvaluateCommand implements Subcommand {
    private static final int LISTED_ACTIONS = 20;

    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Parameters(index = "1", paramLabel = "POLICY", description = "A saved policy, a run's folder or a policy table.")
    private Path policyPath;

    @Option(
            names = "--episodes",
            paramLabel = "N",
            description = "Episodes, if simulated (default: about four million slots).")
    private @Nullable Long episodes;

    @Option(names = "--seed", paramLabel = "S", description = "The simulation's seed (default: 1).")
    private long seed = 1;

    @Option(names = "--simulate", description = "Simulate even where an exact score exists.")
    private boolean simulate;

    @Option(
            names = "--data",
            paramLabel = "LOG",
            description = "Estimate from this transmission log alone; there can be several.")
    private List<Path> data = new ArrayList<>();

    @Parameters(index = "2..*", hidden = true)
    private List<Path> furtherLogs = new ArrayList<>();

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        List<Path> logs = LogFiles.of(data, furtherLogs);
        if (!logs.isEmpty()) {
            return fromLog(logs, terminal);
        }
        Scenario scenario = scenarioArgument.load(terminal);
        Problem problem = scenario.problem();
        Mixture policy = ScenarioArgument.policy(policyPath, scenario);
        long count = episodes == null ? Evaluator.usualEpisodes(problem) : episodes;
        Scoring scoring = Scoring.of(scenario, policy, count, seed, simulate);
        Evaluation evaluation = scoring.evaluation();
        if (episodes != null && evaluation.exact()) {
            terminal.warn("the score is exact, so --episodes is not used; add --simulate to simulate anyway");
        }
        DistanceTable places = scoring.places();
        places.warnings().forEach(terminal::warn);

        format.print(
                terminal,
                scoring.json(),
                text(
                                evaluation,
                                problem,
                                evaluation.exact()
                                        ? "exact"
                                        : Numbers.count((double) count) + " simulated episodes, 95% intervals")
                        + (places.bands().isEmpty()
                                ? ""
                                : "\n\n" + places.table().text()));
        return Commands.DONE;
    }

    private int fromLog(List<Path> logs, Terminal terminal) {
        if (simulate) {
            throw new InvalidInputException("give --simulate or --data, not both");
        }
        Problem problem = scenarioArgument.rules();
        Mixture policy = Policies.load(policyPath, problem);
        LogSummary summary = LogSummary.read(logs, problem);
        summary.warnings().forEach(terminal::warn);
        Evaluation evaluation = new Evaluation(false, summary.estimate(policy, 0.95));
        List<String> uncovered =
                summary.uncoveredActions(policy).stream().map(Action::toString).toList();
        if (!uncovered.isEmpty()) {
            terminal.warn("the log does not cover " + uncovered.size()
                    + " of the policy's actions; the estimate counts them as never acknowledged:\n  "
                    + uncovered.stream().limit(LISTED_ACTIONS).collect(Collectors.joining("\n  "))
                    + (uncovered.size() > LISTED_ACTIONS ? "\n  (--json lists them all)" : ""));
        }
        format.print(
                terminal,
                Verdicts.json(evaluation, problem)
                        .put("uncoveredActions", uncovered)
                        .put("correlated", summary.correlationWarning().isPresent())
                        .put("assumption", summary.assumption()),
                text(
                        evaluation,
                        problem,
                        Numbers.count((double) summary.slots()) + " logged slots, 95% intervals; "
                                + summary.assumption()));
        return Commands.DONE;
    }

    private static String text(Evaluation evaluation, Problem problem, String basis) {
        Estimate estimate = evaluation.estimate();
        UnaryOperator<String> interval = ends -> evaluation.exact() ? "" : " [" + ends + "]";
        double[] packets = estimate.throughputInterval();
        Table table = new Table(
                "throughput",
                Numbers.fixed(estimate.score().throughput(), evaluation.exact() ? 6 : 4)
                        + interval.apply(Numbers.fixed(packets[0], 4) + ", " + Numbers.fixed(packets[1], 4))
                        + " packets per episode");
        for (int limit = 0; limit < problem.limits().size(); limit++) {
            table.add(
                    // "user 1's outage" becomes "outage of user 1", so that the rows begin alike.
                    problem.limits().get(limit).name().replaceFirst("(.+)'s (.+)", "$2 of $1"),
                    Numbers.brief(estimate.score().costs()[limit])
                            + interval.apply(
                                    Numbers.brief(estimate.outageIntervals().get(limit))) + " against "
                            + Numbers.exact(problem.limits().get(limit).bound()));
        }
        table.add("limits", Verdicts.ofLimits(estimate, problem));
        table.add("basis", basis);
        return table.text();
    }
}

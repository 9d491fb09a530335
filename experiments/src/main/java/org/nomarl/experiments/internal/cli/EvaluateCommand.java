package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.Action;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.DistanceTable;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.ScoreTable;
import org.nomarl.experiments.internal.Scoring;
import org.nomarl.experiments.internal.StoredPolicies;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.comparison.Schedules;
import org.nomarl.experiments.internal.methods.Baseline;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.Dropping;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Score a policy: exactly where possible, otherwise by simulation or from a log.")
final class EvaluateCommand implements Subcommand {
    private static final int LISTED_ACTIONS = 20;

    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Parameters(
            index = "1",
            paramLabel = "POLICY",
            description = "A saved policy, a run's folder, a policy table, or a baseline such as heuristic or random.")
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

    @Option(
            names = "--schedule",
            paramLabel = "FILE",
            description = "Draw one episode's schedule, as .pdf, .svg or .csv.")
    private @Nullable Path schedule;

    @Mixin
    private YardstickOption yardstickOption = new YardstickOption();

    @Mixin
    private Overwrite overwrite = new Overwrite();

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

        long count = episodes == null ? Evaluator.usualEpisodes(problem) : episodes;
        Optional<Baseline> apart = ScenarioArgument.baseline(policyPath)
                .filter(method -> !method.hasPolicy()
                        && (schedule == null || method.name().equals("random")));
        Optional<Mixture> played =
                apart.isPresent() ? Optional.empty() : ScenarioArgument.policy(policyPath, scenario, seed, terminal);
        Optional.ofNullable(schedule)
                .ifPresent(file -> overwrite
                        .backups(terminal, scenarioArgument.inputs(policyPath))
                        .around(
                                List.of(file),
                                () -> Schedules.of(scenario, String.valueOf(policyPath.getFileName()), played, seed)
                                        .figure()
                                        .write(file)));
        boolean random = apart.filter(method -> method.name().equals("random")).isPresent();
        Scoring scoring = played.map(policy -> Scoring.of(scenario, policy, count, seed, simulate))
                .orElseGet(() -> new Scoring(
                        random
                                ? Evaluator.timedRandom(scenario, count, seed)
                                : apart.orElseThrow()
                                        .run(scenario, seed, count, TrainingListener.silent())
                                        .evaluation(),
                        new DistanceTable(problem, List.of())));
        Evaluation evaluation = scoring.evaluation();
        if (episodes != null && evaluation.exact() && !random) {
            terminal.warn("the score is exact, so --episodes is not used; add --simulate to simulate anyway");
        }
        DistanceTable places = scoring.places();
        places.warnings().forEach(terminal::warn);
        if (!random) {
            Dropping.warning(problem, evaluation.score()).ifPresent(terminal::warn);
        }

        Yardstick yardstick = yardstickOption.of(scenario);
        format.print(
                terminal,
                scoring.json(problem)
                        .putAll(yardstick.json(
                                evaluation.estimate(), evaluation.score().keepsLimits(problem))),
                text(
                                evaluation,
                                problem,
                                yardstick,
                                evaluation.exact()
                                        ? "exact"
                                        : apart.isPresent()
                                                ? "simulated or numerical, with intervals"
                                                : Numbers.count((double) count) + " simulated episodes, 95% intervals")
                        + (places.bands().isEmpty()
                                ? ""
                                : "\n\n" + places.table().text()));
        return Commands.DONE;
    }

    private int fromLog(List<Path> logs, Terminal terminal) {
        if (simulate || schedule != null) {
            throw new InvalidInputException(
                    "give " + (simulate ? "--simulate" : "--schedule") + " or --data, not both");
        }
        if (ScenarioArgument.baseline(policyPath).isPresent()) {
            throw new InvalidInputException(
                    "a baseline is made from the channel, which --data does not read; write it with 'noma export' first");
        }
        Problem problem = scenarioArgument.rules();
        Mixture policy = StoredPolicies.open(policyPath, problem, terminal::warn);
        LogSummary summary = LogFiles.read(logs, problem, terminal);
        summary.warnings().forEach(terminal::warn);
        Evaluation evaluation = new Evaluation(false, summary.estimate(policy, 0.95));
        Dropping.warning(problem, evaluation.score()).ifPresent(terminal::warn);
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
                        Yardstick.NONE,
                        Numbers.count((double) summary.slots()) + " logged slots, 95% intervals; "
                                + summary.assumption()));
        return Commands.DONE;
    }

    private static String text(Evaluation evaluation, Problem problem, Yardstick yardstick, String basis) {
        Estimate estimate = evaluation.estimate();

        double[] ends = estimate.objectiveInterval();
        Goal goal = Goal.of(problem);
        Table table = new Table(
                goal.name(),
                goal.perEpisode(Numbers.fixed(estimate.score().objective(), evaluation.exact() ? 6 : 4)
                        + (evaluation.exact()
                                ? ""
                                : " [" + Numbers.fixed(ends[0], 4) + ", " + Numbers.fixed(ends[1], 4) + "]")));
        yardstick.addTo(table, estimate, estimate.score().keepsLimits(problem));
        ScoreTable.addLimits(table, problem, estimate);
        ScoreTable.addUsage(table, problem, estimate.score());
        evaluation.timing().ifPresent(timing -> ScoreTable.addLatency(table, problem, timing));
        Verdicts.text(evaluation.integration()).ifPresent(how -> table.add("uplink's model", how));
        table.add("limits", Verdicts.ofLimits(estimate, problem));
        table.add("basis", basis);
        return table.text();
    }
}

package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.RunFolder;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.run.RunFiles;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.ScoreTable;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.SavedPolicy;
import org.nomarl.models.internal.LimitVerdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Learn a policy and confirm that it keeps its limits.")
final class TrainCommand implements Subcommand {
    private static final int LISTED_OUTAGES = 8;

    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Option(
            names = "--agent",
            paramLabel = "AGENT",
            description = "q-learning, dqn, ppo or planner; with --data, fqi or cql. A resumed run knows its own.")
    private @Nullable String agent;

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The run's folder.")
    private Path out = Path.of("");

    @Option(
            names = "--data",
            paramLabel = "LOG",
            description = "Train from this transmission log alone; there can be several.")
    private List<Path> data = new ArrayList<>();

    @Parameters(index = "1..*", hidden = true)
    private List<Path> furtherLogs = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "S", description = "The seed (default: 1).")
    private @Nullable Long seed;

    @Option(
            names = "--resume",
            description = "Continue the folder's run, with its settings; with more --steps, even a finished one.")
    private boolean resume;

    @Option(names = "--overwrite", description = "Replace the folder's run.")
    private boolean overwrite;

    @Option(names = "--tensorboard", description = "Also write event files, for: tensorboard --logdir DIR")
    private boolean tensorboard;

    @Mixin
    private LearnerOptions options = new LearnerOptions();

    @Mixin
    private YardstickOption yardstickOption = new YardstickOption();

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        List<Path> logs = LogFiles.of(data, furtherLogs);
        if (resume && overwrite) {
            throw new InvalidInputException("give --resume or --overwrite, not both");
        }
        Settings settings = (resume ? RunFolder.settingsOf(out) : Settings.defaults()).withAll(options.settings());
        String name = Optional.ofNullable(agent)
                .or(() -> resume ? RunFolder.agentOf(out) : Optional.empty())
                .orElseThrow(
                        () -> new InvalidInputException((resume ? out + " holds no run to resume; to start one, " : "")
                                + "give --agent: " + String.join(", ", Trainer.agents())));
        Trainer trainer = Trainer.of(name, seed == null ? settings : settings.with("seed", seed));
        if (trainer.isOffline() == logs.isEmpty()) {
            throw new InvalidInputException(trainer.name()
                    + (logs.isEmpty()
                            ? " trains from a log; give one with --data"
                            : " plays its own episodes; with --data, use fqi or cql"));
        }
        Optional<Scenario> scenario = logs.isEmpty() ? Optional.of(scenarioArgument.load(terminal)) : Optional.empty();
        if (Level.plansUnderTheNameOfQLearning(trainer)) {
            terminal.note(Level.PLANNING_NOTE);
        }
        TrainingResult result = terminal.resumable(
                stoppingAdvice(trainer),
                () -> scenario.map(known -> online(trainer, known, terminal))
                        .orElseGet(() -> offline(trainer, logs, terminal)));
        String level = Level.of(trainer, result);
        Table table = table(result, level);
        Json json = new Json()
                .putAll(Documents.parse(
                                "result",
                                result.withWarnings(terminal.warnings()).toJson())
                        .plainFields())
                .put("level", level);
        scenario.ifPresent(known -> addShare(known, result.policy(), table, json));
        format.print(terminal, json.toString(), table.text());
        if (!result.confirmed()) {
            terminal.err().println("Not confirmed: " + result.advice() + ". The safest policy found is saved.");
        }
        return result.confirmed() ? Commands.DONE : Commands.LIMITS_NOT_MET;
    }

    private String stoppingAdvice(Trainer trainer) {
        return trainer.isOffline()
                ? "Training from a log keeps no checkpoint. To start again, run the same command"
                        + (overwrite || resume ? "." : " with --overwrite.")
                : "To go on, run the same command with --resume" + (overwrite ? " in place of --overwrite." : ".");
    }

    /** Adds the share of the optimum or bound, from a score on the true channel that the learner never sees. */
    private void addShare(Scenario scenario, Mixture policy, Table table, Json json) {
        Yardstick yardstick = yardstickOption.of(scenario);
        if (!Double.isNaN(yardstick.objective())) {
            Estimate truth = Evaluator.evaluate(scenario, policy, Evaluator.usualEpisodes(scenario.problem()) / 4, 1)
                    .estimate();
            // Sampling noise may put a cost over its limit, so only a clear violation hides the share.
            boolean kept = LimitVerdict.worst(scenario.problem(), truth) != LimitVerdict.BROKEN;
            yardstick.addTo(table, truth, kept);
            json.put("trueThroughput", truth.score().throughput())
                    .put("trueObjective", truth.score().objective())
                    .putAll(yardstick.json(truth, kept));
        }
    }

    private TrainingResult online(Trainer trainer, Scenario scenario, Terminal terminal) {
        check(trainer, scenario.problem());
        try (Progress progress = new Progress(terminal, trainer.name())) {
            return trainer.train(
                    new NomaEnvironment(scenario),
                    folder(scenario.toJson()),
                    new RunWatcher(progress, out, scenario.problem(), Optional.of(scenario), tensorboard, resume));
        }
    }

    private TrainingResult offline(Trainer trainer, List<Path> logs, Terminal terminal) {
        Problem problem = scenarioArgument.rules();
        check(trainer, problem);
        if (!resume && !overwrite) {
            // A long log takes minutes to read, so a taken folder is refused first.
            RunFiles.refuseIfTaken(out);
        }
        LogSummary summary = LogFiles.read(logs, problem, terminal);
        try (Progress progress = new Progress(terminal, trainer.name())) {
            RunWatcher watcher = new RunWatcher(progress, out, problem, Optional.empty(), tensorboard, false);
            return watcher.ended(trainer.train(
                    problem, summary, folder(ProblemFormat.write(problem).toString()), watcher));
        }
    }

    /** Checks the settings against the problem. A resumed run is exempt, as its stored settings must keep working. */
    private void check(Trainer trainer, Problem problem) {
        if (resume && RunFolder.agentOf(out).isPresent()) {
            return;
        }
        scenarioArgument.naming(() -> {
            trainer.check(problem);
            return problem;
        });
    }

    private RunFolder folder(String scenario) {
        return resume
                ? RunFolder.resume(out, scenario)
                : overwrite ? RunFolder.overwrite(out, scenario) : RunFolder.create(out, scenario);
    }

    private Table table(TrainingResult result, String level) {
        Problem problem = result.policy().problem();
        Goal goal = Goal.of(problem);
        Table table = new Table(
                "limits",
                !result.confirmed()
                        ? "not confirmed"
                        : Verdicts.isUnlimited(problem) ? Verdicts.UNLIMITED : "confirmed");
        table.add(
                goal.name(),
                goal.perEpisode(Numbers.fixed(result.estimate().objective(), 4)) + " (the learner's estimate)");
        if (Verdicts.limitsEachOutage(problem) && problem.limits().size() <= LISTED_OUTAGES) {
            table.add("outage", Numbers.brief(result.estimate().outage()));
            table.add("outage bound", Numbers.brief(problem.outages(result.outageBounds())));
            table.add("limit", Numbers.brief(problem.maxOutages()));
        } else {
            ScoreTable.addLimits(table, problem, result.bounded());
        }
        ScoreTable.addUsage(table, problem, result.estimate());
        double[] prices = Verdicts.prices(problem, result.multipliers());
        if (!Verdicts.isUnlimited(problem)) {
            table.add(
                    "multipliers",
                    (prices.length <= LISTED_OUTAGES
                                    ? Numbers.brief(prices)
                                    : Numbers.brief(StatUtils.min(prices)) + " to "
                                            + Numbers.brief(StatUtils.max(prices)))
                            + (result.converged() ? "" : " (not converged)"));
        }
        table.add(
                "level",
                level
                        + (!result.perUser()
                                ? ""
                                : result.blackBox()
                                        ? ", with values split by user"
                                        : ", per user, at prices from the counted model"));
        table.add("steps", Numbers.count((double) result.steps()));
        result.logBasis().ifPresent(basis -> table.add("basis", basis.assumption()));
        table.add("policy", out.resolve(SavedPolicy.FILE_NAME));
        return table;
    }
}

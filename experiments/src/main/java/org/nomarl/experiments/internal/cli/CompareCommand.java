package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.FolderLock;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.UpperBounds;
import org.nomarl.experiments.internal.comparison.Comparison;
import org.nomarl.experiments.internal.comparison.Findings;
import org.nomarl.experiments.internal.comparison.FindingsFile;
import org.nomarl.experiments.internal.methods.Baselines;
import org.nomarl.experiments.internal.methods.GivenPolicy;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.experiments.internal.report.ComparisonReport;
import org.nomarl.experiments.internal.report.ReportFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Solve a scenario, train learners on it, and show how close each comes.")
final class CompareCommand implements Subcommand {
    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Option(
            names = "--agents",
            paramLabel = "AGENT",
            split = ",",
            description =
                    "Learners out of q-learning, dqn, ppo, planner, fqi and cql, or none (default: q-learning,dqn, and ppo too with --model-free). fqi and cql get a random log of --steps slots.")
    private @Nullable List<String> agents;

    @Option(
            names = "--baselines",
            paramLabel = "METHOD",
            split = ",",
            description =
                    "Only these baselines, or none, beside the optimum or the priced plan (default: all that apply).")
    private @Nullable List<String> chosen;

    @Option(
            names = "--policy",
            paramLabel = "LABEL=POLICY",
            description =
                    "Add a saved policy, a run's folder or a policy table under this label; there can be several.")
    private List<String> policies = new ArrayList<>();

    @Option(names = "--seeds", paramLabel = "N", description = "Train each learner this many times (default: 1).")
    private int seeds = 1;

    @Option(names = "--seed", paramLabel = "S", description = "The first seed (default: 1).")
    private long firstSeed = 1;

    @Option(
            names = "--episodes",
            paramLabel = "N",
            description = "Episodes to simulate where scores cannot be exact (default: about four million slots).")
    private @Nullable Long episodes;

    @Option(names = "--tensorboard", description = "Also write event files, for: tensorboard --logdir DIR")
    private boolean tensorboard;

    @Mixin
    private LearnerOptions options = new LearnerOptions();

    @Mixin
    private ReportFolder out = new ReportFolder();

    @Mixin
    private ThreadOption threads = new ThreadOption();

    @Mixin
    private Overwrite overwrite = new Overwrite();

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Scenario scenario = scenarioArgument.load(terminal);
        Checks.range("--seeds", seeds, 1, 10_000);
        long simulated = episodes == null ? Evaluator.usualEpisodes(scenario.problem()) : episodes;
        Checks.range("--episodes", (double) simulated, 2, 1e12);
        List<Method> learners = learners();
        List<GivenPolicy> given = givenPolicies(scenario);
        List<Method> baselines = new ArrayList<>(Baselines.with(
                chosen == null ? Baselines.usual(scenario) : Baselines.chosen(scenario, chosen), options.shared()));
        baselines.addAll(given);
        Stream.concat(learners.stream(), baselines.stream()).forEach(method -> method.check(scenario.problem()));
        learners.forEach(method -> method.note().ifPresent(terminal::note));
        int threadCount = threads.count();
        Path folder = out.prepare();
        List<Long> seedList = LongStream.range(0, seeds)
                .mapToObj(offset -> firstSeed + offset)
                .toList();
        List<Path> earlier = ReportFiles.in(folder);
        FolderLock lock = FolderLock.acquire(folder);
        try (lock;
                Progress progress = new Progress(terminal, "compare")) {
            Comparison comparison =
                    new Comparison(scenario, baselines, learners, seedList, simulated, folder, progress);
            List<Findings> found = new ArrayList<>();
            try {
                overwrite
                        .backups(
                                terminal,
                                Stream.concat(
                                                scenarioArgument.inputs(options.file()).stream(),
                                                given.stream().map(policy -> Path.of(policy.source())))
                                        .toList())
                        .around(earlier, () -> {
                            found.add(terminal.resumable(
                                    "'noma report " + folder + "' draws what has ended so far.",
                                    () -> comparison.run(threadCount, tensorboard)));
                            progress.close();
                            FindingsFile.write(folder, found.get(0));
                            ComparisonReport.results(found.get(0)).writeCsv(folder.resolve("results.csv"));
                            terminal.err().println("Report: " + ComparisonReport.write(found.get(0), folder));
                        });
            } finally {
                // The result is printed even if writing the report failed, for example on a full disk.
                found.forEach(findings -> format.print(
                        terminal,
                        new Json()
                                .put("scenario", scenario.name())
                                .put("results", findings.json())
                                .put("notes", findings.basis())
                                .put("report", folder.resolve("report.html"))
                                .put(
                                        "optimality",
                                        Solving.isPossible(scenario) ? Solving.optimality(scenario) : "unknown")
                                .putAll(comparison
                                        .bound()
                                        .map(bound -> UpperBounds.json(bound, scenario.problem()))
                                        .orElse(new Json())),
                        findings.table().text()
                                + (seeds > 1
                                        ? "\n\n"
                                                + ComparisonReport.verdicts(findings)
                                                        .text() + "\n" + Summary.method(findings.goal())
                                        : "")
                                + "\n\n" + findings.basis()));
            }
        }
        return Commands.DONE;
    }

    private List<GivenPolicy> givenPolicies(Scenario scenario) {
        List<GivenPolicy> given = new ArrayList<>();
        for (String text : policies) {
            String[] parts = text.split("=", 2);
            if (parts.length < 2) {
                throw new InvalidInputException("--policy needs a label, as in --policy 'mine=" + text + "'");
            }
            if (given.stream().anyMatch(other -> other.name().equals(parts[0]))) {
                throw new InvalidInputException("--policy has the label '" + parts[0] + "' twice");
            }
            given.add(GivenPolicy.read(parts[0], parts[1], Path.of("")));
        }
        given.forEach(policy -> policy.check(scenario));
        return given;
    }

    private List<Method> learners() {
        Node settings = options.shared();
        boolean modelFree = SettingsReader.withoutAlias(settings)
                .find(SettingsReader.MODEL_FREE)
                .map(Node::flag)
                .orElse(false);
        List<String> known =
                Stream.concat(Trainer.agents().stream(), Stream.of("none")).toList();
        List<Method> learners = (agents != null
                        ? agents
                        : modelFree ? List.of("q-learning", "dqn", "ppo") : List.of("q-learning", "dqn"))
                .stream()
                        .map(name -> Checks.oneOf("agent", name, known))
                        .filter(name -> !name.equals("none"))
                        .distinct()
                        .map(name -> Method.named(name).with(settings))
                        .toList();
        settings.allowing(Stream.concat(learners.stream(), Stream.of(Method.named(Method.OPTIMAL)))
                .flatMap(method -> method.settingNames().stream())
                .distinct()
                .toList());

        return learners;
    }
}

package org.nomarl.experiments.internal.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.files.Backups;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.NpzLog;
import org.nomarl.env.log.TransmissionLog;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.experiments.internal.NeededLog;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Simulate a policy and write its transmission log.")
final class CollectCommand implements Subcommand {
    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Option(
            names = "--policy",
            paramLabel = "POLICY",
            description = "The policy to play, or a baseline such as heuristic (default: uniformly random actions).")
    private @Nullable Path policyPath;

    @Option(
            names = {"--epsilon", "--explore"},
            paramLabel = "P",
            description = "With --policy, the probability of a random action in each slot (default: 0).")
    private @Nullable Double epsilon;

    @Option(
            names = "--needs",
            paramLabel = "RUN",
            description = "In place of --steps, gather the slots that this offline run's log lacks.")
    private @Nullable Path needs;

    @Option(names = "--steps", paramLabel = "N", description = "Slots to log.")
    private @Nullable Long steps;

    @Option(names = "--seed", paramLabel = "S", description = "The seed (default: 1).")
    private long seed = 1;

    @Option(
            names = "--out",
            paramLabel = "LOG",
            required = true,
            description = "CSV; gzipped if it ends in .gz; NumPy arrays if it ends in .npz.")
    private Path out = Path.of("");

    @Mixin
    private Overwrite overwrite = new Overwrite();

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Scenario scenario = scenarioArgument.load(terminal);
        Problem problem = scenario.problem();
        Backups backups = overwrite.backups(terminal, scenarioArgument.inputs(policyPath != null ? policyPath : needs));
        if ((needs == null) == (steps == null) || (needs != null && policyPath != null)) {
            throw new InvalidInputException("give --steps, with or without --policy, or else --needs alone");
        }
        double randomShare = epsilon == null ? 0 : epsilon;
        Checks.range("--epsilon", randomShare, 0, 1);
        if (epsilon != null && policyPath == null) {
            terminal.warn("--epsilon has no effect without --policy: every action is random already");
        }
        NeededLog needed = needs == null ? null : NeededLog.read(needs, scenario, seed);
        long slots = needed != null ? needed.steps() : requireNonNull(steps);
        Iterable<LoggedSlot> log = needed != null
                ? needed
                : Optional.ofNullable(policyPath)
                        .flatMap(path -> ScenarioArgument.policy(path, scenario, seed, terminal))
                        .map(policy -> new SimulatedLog(scenario, policy, randomShare, slots, seed))
                        .orElseGet(() -> SimulatedLog.random(scenario, slots, seed));
        Json json = new Json().put("log", out).put("steps", slots);
        String text = "Wrote " + Numbers.count((double) slots) + " slots to " + out;
        if (Names.hasEnding(out, ".npz")) {
            Path actions = NpzLog.actionTable(out);
            backups.around(List.of(out, actions), () -> NpzLog.write(out, problem, log, slots));
            format.print(terminal, json.put("actions", actions), text + ", and the action table to " + actions);
        } else {
            backups.around(List.of(out), () -> TransmissionLog.write(out, problem, log));
            format.print(terminal, json, text);
        }
        return Commands.DONE;
    }
}

package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Checks;
import org.nomarl.env.internal.Json;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.log.NpzLog;
import org.nomarl.env.log.TransmissionLog;
import org.nomarl.experiments.SimulatedLog;
import org.nomarl.models.Policies;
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
            description = "The policy to play (default: uniformly random actions).")
    private @Nullable Path policyPath;

    @Option(
            names = {"--epsilon", "--explore"},
            paramLabel = "P",
            description = "With --policy, the chance of a random action in each slot (default: 0).")
    private double epsilon;

    @Option(names = "--steps", paramLabel = "N", required = true, description = "Slots to log.")
    private long steps;

    @Option(names = "--seed", paramLabel = "S", description = "The seed (default: 1).")
    private long seed = 1;

    @Option(
            names = "--out",
            paramLabel = "LOG",
            required = true,
            description = "CSV; gzipped if it ends in .gz; NumPy arrays if it ends in .npz.")
    private Path out = Path.of("");

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Scenario scenario = scenarioArgument.load(terminal);
        Problem problem = scenario.problem();
        scenarioArgument.checkOutput(out, policyPath);
        Checks.range("--epsilon", epsilon, 0, 1);
        SimulatedLog log = policyPath == null
                ? SimulatedLog.random(scenario, steps, seed)
                : new SimulatedLog(scenario, Policies.load(policyPath, problem), epsilon, steps, seed);
        Json json = new Json().put("log", out).put("steps", steps);
        String text = "Wrote " + Numbers.count((double) steps) + " slots to " + out;
        if (out.toString().toLowerCase(Locale.ROOT).endsWith(".npz")) {
            Path actions = NpzLog.write(out, problem, log, steps);
            format.print(terminal, json.put("actions", actions), text + ", and the action table to " + actions);
        } else {
            TransmissionLog.write(out, problem, log);
            format.print(terminal, json, text);
        }
        return Commands.DONE;
    }
}

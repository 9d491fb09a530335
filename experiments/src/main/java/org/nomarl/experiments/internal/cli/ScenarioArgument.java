package org.nomarl.experiments.internal.cli;

import java.util.function.Supplier;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Node;
import picocli.CommandLine.Parameters;

/** The scenario that a command works on. */
final class ScenarioArgument {
    @Parameters(
            index = "0",
            paramLabel = "SCENARIO",
            description =
                    "A JSON or YAML file, or an example: paper, road, urllc, long, three, platoon, motorway, jam.")
    private String name;

    Scenario load(Terminal terminal) {
        return Scenarios.load(name, terminal::warn);
    }

    /** The public rules alone; the channel's keys may be absent. */
    Problem rules() {
        return Scenarios.loadProblem(name);
    }

    /** Puts the scenario's name before a refusal that comes from its size or shape. */
    <T> T naming(Supplier<T> work) {
        return Node.empty(name).build(work);
    }
}

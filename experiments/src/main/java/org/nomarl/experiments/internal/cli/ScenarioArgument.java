package org.nomarl.experiments.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.AtomicFiles;
import org.nomarl.env.internal.Node;
import org.nomarl.models.SavedPolicy;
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

    /** Refuses an output that would replace the scenario's file, or the policy that the command reads. */
    void checkOutput(Path out, @Nullable Path policy) {
        List<Path> inputs = policy == null
                ? List.of(Path.of(name))
                : List.of(Path.of(name), policy, policy.resolve(SavedPolicy.FILE_NAME));
        for (Path input : inputs) {
            try {
                if (Files.isRegularFile(out) && Files.isRegularFile(input) && Files.isSameFile(out, input)) {
                    throw new InvalidInputException(
                            out + ": is read by this command and would be lost; give --out another name");
                }
            } catch (IOException e) {
                throw AtomicFiles.unwritable(out, e);
            }
        }
    }

    /** Puts the scenario's name before a refusal that comes from its size or shape. */
    <T> T naming(Supplier<T> work) {
        return Node.empty(name).build(work);
    }
}

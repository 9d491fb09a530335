package org.nomarl.experiments.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.channel.internal.MeasuredColumn;
import org.nomarl.env.channel.internal.ScenarioSource;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.StoredPolicies;
import org.nomarl.experiments.internal.methods.Baseline;
import org.nomarl.experiments.internal.methods.Baselines;
import org.nomarl.models.Mixture;
import org.nomarl.models.SavedPolicy;
import picocli.CommandLine.Parameters;

final class ScenarioArgument {
    @Parameters(
            index = "0",
            paramLabel = "SCENARIO",
            description =
                    "A JSON or YAML file, or an example: paper, road, urllc, long, three, platoon, motorway, jam, cqi, bursts, feedback, spots, drive, highway, uplink, lanes, rush, city, crossing.")
    private String name;

    private DataFiles files = new DataFiles(Path.of(""), Map.of(), warning -> {});

    Scenario load(Terminal terminal) {
        return guessing(() -> {
            ScenarioSource source = ScenarioSource.locate(name, Path.of(""));
            files = new DataFiles(source.folder(), new HashMap<>(), terminal::warn);
            return Scenarios.read(source.document(), source.name(), files);
        });
    }

    /** The problem without its channel, whose keys may be absent from the file. */
    Problem rules() {
        return guessing(() -> Scenarios.loadProblem(name));
    }

    private <T> T guessing(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (InvalidInputException e) {
            throw Mistakes.inPlaceOfScenario(name)
                    .map(InvalidInputException::new)
                    .orElse(e);
        }
    }

    /** The columns that were read from files of measurements. */
    List<MeasuredColumn> measured() {
        return files.columns();
    }

    /** The baseline that the argument names, unless a file or folder has that name. */
    static Optional<Baseline> baseline(Path path) {
        return Files.exists(path) ? Optional.empty() : Baselines.find(path.toString());
    }

    /** The named baseline's policy, or the stored one. Empty for random actions. */
    static Optional<Mixture> policy(Path path, Scenario scenario, long seed, Terminal terminal) {
        return baseline(path)
                .map(method -> method.policy(scenario, Evaluator.usualEpisodes(scenario.problem()), seed))
                .orElseGet(() -> Optional.of(StoredPolicies.open(path, scenario, terminal::warn)));
    }

    /** The files that must not be overwritten: the scenario, its data files, and the file or run {@code other}. */
    List<Path> inputs(@Nullable Path other) {
        return Stream.of(
                        Stream.of(Path.of(name)),
                        files.files().stream(),
                        Stream.ofNullable(other)
                                .flatMap(path -> Stream.of(
                                        path, path.resolve(SavedPolicy.FILE_NAME), path.resolve("result.json"))))
                .flatMap(paths -> paths)
                .toList();
    }

    /** Runs the work, and prefixes the scenario's name to any error about invalid input. */
    <T> T naming(Supplier<T> work) {
        return Node.empty(name).build(work);
    }
}

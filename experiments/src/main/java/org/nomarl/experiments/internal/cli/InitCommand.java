package org.nomarl.experiments.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.internal.ScenarioSource;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.files.AtomicFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write a commented scenario to start from.")
final class InitCommand implements Subcommand {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "FILE",
            description = "YAML, or JSON if it ends in .json (default: scenario.yaml).")
    private @Nullable Path named;

    @Option(
            names = "--from",
            paramLabel = "EXAMPLE",
            description =
                    "Copy a bundled example, such as alerts, updates or flows. The copy is JSON, which is valid YAML too (default FILE: scenario.json).")
    private @Nullable String example;

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Path file = named != null ? named : Path.of(example == null ? "scenario.yaml" : "scenario.json");
        if (Files.isRegularFile(file)) {
            throw new InvalidInputException(file + ": exists already; name another file");
        }
        AtomicFiles.write(
                file,
                example != null
                        ? ScenarioSource.exampleText(example)
                        : Build.resource(
                                InitCommand.class, Names.hasEnding(file, ".json") ? "scenario.json" : "scenario.yaml"));
        format.print(
                terminal,
                new Json().put("scenario", file),
                "Wrote " + file + ". Edit it, then run: noma describe " + file);
        return Commands.DONE;
    }
}

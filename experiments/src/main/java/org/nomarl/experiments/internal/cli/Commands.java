package org.nomarl.experiments.internal.cli;

import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.DivergenceException;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.experiments.internal.study.JobRunner;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** Parses the command line, runs a command, and turns failures into messages and exit codes. */
@Command(
        name = "noma",
        description = "Constrained reinforcement learning on NOMA vehicle-to-infrastructure links.",
        footer = {
            "",
            "Start with: noma compare paper",
            "Exit codes: 0 done; 1 internal failure; 2 bad input; 3 limits not met or not confirmed."
        })
public final class Commands {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int LIMITS_NOT_MET = 3;
    private static final List<String> NAMES = List.of(
            "compare",
            "solve",
            "train",
            "evaluate",
            "export",
            "collect",
            "sweep",
            "reproduce",
            "report",
            "init",
            "describe",
            "settings",
            "completion");

    private Commands() {}

    /** Runs the command {@code sweep} with this runner. The study's methods may name the user's {@code own}. */
    public static int sweep(JobRunner runner, Map<String, Method> own, Terminal terminal, String... arguments) {
        return execute(new CommandLine(new SweepCommand(runner, own)), terminal, arguments);
    }

    public static int run(Terminal terminal, String... arguments) {
        // Reading a command's annotations takes time, so only the one that is named is built.
        return execute(
                tree(arguments.length > 0 && NAMES.contains(arguments[0]) ? List.of(arguments[0]) : NAMES),
                terminal,
                arguments);
    }

    static CommandLine wholeTree() {
        return withHelp(tree(NAMES));
    }

    private static CommandLine tree(List<String> names) {
        CommandLine root = new CommandLine(new Commands());
        names.forEach(name -> root.addSubcommand(name, create(name)));
        return root;
    }

    private static Subcommand create(String name) {
        return switch (name) {
            case "compare" -> new CompareCommand();
            case "solve" -> new SolveCommand();
            case "train" -> new TrainCommand();
            case "evaluate" -> new EvaluateCommand();
            case "export" -> new ExportCommand();
            case "collect" -> new CollectCommand();
            case "sweep" -> new SweepCommand(null, Map.of());
            case "reproduce" -> new ReproduceCommand();
            case "report" -> new ReportCommand();
            case "init" -> new InitCommand();
            case "describe" -> new DescribeCommand();
            case "settings" -> new SettingsCommand();
            default -> new CompletionCommand();
        };
    }

    private static CommandLine withHelp(CommandLine line) {
        line.getCommandSpec()
                .mixinStandardHelpOptions(true)
                .versionProvider(() -> new String[] {"noma " + Build.version()})
                .usageMessage()
                .sortOptions(false)
                .width(100);
        line.getSubcommands().values().forEach(Commands::withHelp);
        return line;
    }

    private static int execute(CommandLine root, Terminal terminal, String... arguments) {
        withHelp(root)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .registerConverter(Long.class, text -> converted(text, Node::wholeNumber))
                .registerConverter(long.class, text -> converted(text, Node::wholeNumber))
                .registerConverter(int.class, text -> converted(text, Node::integer))
                .registerConverter(Double.class, text -> converted(text, Node::number))
                .registerConverter(double.class, text -> converted(text, Node::number));
        try {
            CommandLine.ParseResult parsed = root.parseArgs(arguments);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return written(terminal, DONE);
            }
            if ((parsed.hasSubcommand() ? parsed.subcommand() : parsed)
                            .commandSpec()
                            .userObject()
                    instanceof Subcommand command) {
                return written(terminal, command.run(terminal));
            }
            root.usage(terminal.err());
            return BAD_INPUT;
        } catch (ParameterException e) {
            terminal.err()
                    .println("error: "
                            + Mistakes.inCommandLine(e.getCommandLine(), NAMES, arguments)
                                    .orElse(e.getMessage()));
            terminal.err().println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return BAD_INPUT;
        } catch (InvalidInputException | InvalidPathException e) {
            return fail(terminal, BAD_INPUT, e.getMessage());
        } catch (DivergenceException e) {
            return fail(terminal, FAILED, e.getMessage());
        } catch (OutOfMemoryError e) {
            return fail(
                    terminal,
                    FAILED,
                    "out of memory; allow more with JAVA_OPTS=-Xmx8g, or use a smaller scenario or fewer threads");
        } catch (Exception | LinkageError e) {
            if (System.getenv("NOMA_DEBUG") != null) {
                e.printStackTrace(terminal.err());
            }
            return fail(terminal, FAILED, "internal failure: " + e + " (set NOMA_DEBUG=1 for the stack trace)");
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    /** A {@link java.io.PrintWriter} swallows write errors, so they are checked before the exit code is returned. */
    private static int written(Terminal terminal, int exitCode) {
        return terminal.out().checkError()
                ? fail(terminal, FAILED, "the result could not be written to standard output")
                : exitCode;
    }

    /** Parses a flag's number as a file's is parsed, so that {@code --steps 1e6} works. */
    private static <T> T converted(String text, Function<Node, T> reading) {
        try {
            return reading.apply(Node.of("", text));
        } catch (InvalidInputException e) {
            throw new CommandLine.TypeConversionException(
                    String.valueOf(e.getMessage()).substring(": ".length()));
        }
    }

    private static int fail(Terminal terminal, int exitCode, @Nullable String message) {
        terminal.err().println("error: " + message);
        return exitCode;
    }
}

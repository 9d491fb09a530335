package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Checks;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.files.Backups;
import org.nomarl.experiments.internal.Answer;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.SolveRequest;
import org.nomarl.experiments.internal.methods.Rivals;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.PricedSolver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Find the best policy with full knowledge of the channel.")
final class SolveCommand implements Subcommand {
    @Mixin
    private ScenarioArgument scenarioArgument = new ScenarioArgument();

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description =
                    "optimal, bisection (the paper's, for one limit), subgradient, or priced: a plan beside an upper bound (default: optimal, and priced where that is too large).")
    private @Nullable String method;

    @Option(names = "--order", paramLabel = "ORDER", description = "Allow only this decoding order, such as '1>2'.")
    private @Nullable String order;

    @Option(names = "--oma", description = "Serve at most one user on each subchannel.")
    private boolean oma;

    @Option(names = "--no-dropping", description = "Allow only policies that drop no payload on purpose.")
    private boolean noDropping;

    @Option(
            names = "--step-size",
            paramLabel = "X",
            description = "subgradient: step n has length X/sqrt(n) (default: 5).")
    private double stepSize = SolveRequest.STEP_SIZE;

    @Option(
            names = "--tolerance",
            paramLabel = "X",
            description = "subgradient: stop at this relative duality gap (default: 0.001).")
    private double tolerance = SolveRequest.TOLERANCE;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "subgradient: stop after this many steps (default: 300).")
    private int iterations = SolveRequest.ITERATIONS;

    @Option(
            names = "--effort",
            paramLabel = "X",
            description = "priced: draw and simulate X times as much as usual (default: 1).")
    private double effort = 1;

    @Option(names = "--seed", paramLabel = "S", description = "priced: the seed (default: 1).")
    private long seed = 1;

    @Option(
            names = "--out",
            paramLabel = "POLICY",
            description = "Save the policy; as a table if the name ends in .csv.")
    private @Nullable Path out;

    @Mixin
    private Overwrite overwrite = new Overwrite();

    @Mixin
    private OutputFormat format = new OutputFormat();

    @Override
    public int run(Terminal terminal) {
        Scenario scenario = scenarioArgument.load(terminal);
        SolveRequest request = new SolveRequest(
                SolveRequest.methodFor(scenario, method),
                order,
                oma,
                noDropping,
                stepSize,
                tolerance,
                iterations,
                effort,
                seed);
        Checks.range("--effort", effort, 1e-3, 1e3);
        Backups backups = overwrite.backups(terminal, scenarioArgument.inputs(null));
        backups.checkNotRead(Stream.ofNullable(out).toList());
        ActionFilter filter = request.filter(scenario.problem());
        Answer answer;
        Optional<String> rival;
        try (Progress progress = new Progress(terminal, "solve")) {
            answer = scenarioArgument.naming(() -> request.answer(scenario, filter, new PricedSolver.Watcher() {
                @Override
                public void progress(double share, double bound, double value) {
                    progress.progress(share, gap(Goal.of(scenario.problem()), bound, value));
                }

                @Override
                public void warning(String message) {
                    progress.warning(message);
                }
            }));
            rival = Rivals.warning(scenario, answer, effort, seed);
        }
        Optional.ofNullable(out)
                .ifPresent(file -> backups.around(List.of(file), () -> request.save(file, answer.policy(), scenario)));
        answer.warnings().stream()
                .filter(warning -> !terminal.warnings().contains(warning))
                .forEach(terminal::warn);
        rival.ifPresent(terminal::warn);
        format.print(terminal, answer.json().put("method", request.method()), answer.text());
        return answer.feasible() ? Commands.DONE : Commands.LIMITS_NOT_MET;
    }

    private static String gap(Goal goal, double bound, double value) {
        return Double.isNaN(bound)
                ? ""
                : "bound " + Numbers.fixed(bound, 2)
                        + (Double.isNaN(value)
                                ? ""
                                : ", gap "
                                        + (goal.hasShares(bound)
                                                ? Numbers.percent(Math.max(0, 1 - goal.share(value, true, bound)))
                                                : Numbers.fixed(Math.max(0, bound - value), 2)));
    }
}

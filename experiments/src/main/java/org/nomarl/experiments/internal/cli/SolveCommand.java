package org.nomarl.experiments.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.files.Backups;
import org.nomarl.experiments.internal.Method;
import org.nomarl.experiments.internal.Saving;
import org.nomarl.experiments.internal.SolveRequest;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;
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
            description = "optimal (default), bisection (the paper's, for one limit) or subgradient.")
    private String method = Method.OPTIMAL;

    @Option(names = "--order", paramLabel = "ORDER", description = "Allow only this decoding order, such as '1>2'.")
    private @Nullable String order;

    @Option(names = "--oma", description = "Serve at most one user on each subchannel.")
    private boolean oma;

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
        SolveRequest request = new SolveRequest(method, order, oma, stepSize, tolerance, iterations);
        Scenario scenario = scenarioArgument.load(terminal);
        Backups backups = overwrite.backups(terminal, scenarioArgument.inputs(null));
        backups.checkNotRead(Stream.ofNullable(out).toList());
        ActionFilter filter = request.filter(scenario.problem());
        ExactSolver solver = scenarioArgument.naming(() -> new ExactSolver(scenario, filter));

        Solution solution = request.solve(solver);
        Optional.ofNullable(out)
                .ifPresent(file -> backups.around(
                        List.of(file),
                        () -> Saving.policy(
                                file, solution.policy(), scenario, request.method(), request.settings(), 0)));
        Solving solving = Solving.of(scenario, solver, solution);
        solving.warnings().forEach(terminal::warn);
        format.print(terminal, solving.json().put("method", request.method()), solving.text());
        return solution.feasible() ? Commands.DONE : Commands.LIMITS_NOT_MET;
    }
}

package org.nomarl.experiments.internal.study;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.nomarl.agents.DivergenceException;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.methods.GivenPolicy;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.PricedSolver;

/**
 * One method on one scenario with one seed, in a form that can be sent to another machine.
 *
 * @param key a digest of the inputs, under which the result is stored and reused
 * @param scenario the scenario as JSON text
 * @param episodes how many episodes to simulate where scoring cannot be exact
 */
public record Job(String key, String scenario, String method, Map<String, String> settings, long seed, long episodes)
        implements Serializable {

    /** Runs the job, returning any failure as a result. {@code traces} holds measured values by file and column. */
    public JobResult run(Map<String, double[]> traces) {
        return run(traces, Map.of());
    }

    /** The same, where the method may be one of the user's {@code own}. */
    public JobResult run(Map<String, double[]> traces, Map<String, Method> own) {
        try {
            Scenario parsed = Scenarios.read(
                    Documents.parse("scenario", scenario),
                    "",
                    new DataFiles(Path.of(""), new HashMap<>(traces), warning -> {}));

            if (method.equals(Method.UPPER_BOUND)
                    && !Solving.isPossible(parsed)
                    && ExactSolver.informed(parsed).isEmpty()) {
                return JobResult.of(
                        new PricedSolver(parsed)
                                .bound()
                                .orElseThrow(() ->
                                        new InvalidInputException("no upper bound is known for this fading's memory")),
                        parsed.problem());
            }
            return JobResult.of(
                    GivenPolicy.of(method, settings)
                            .orElseGet(() -> Optional.ofNullable(own.get(method))
                                    .orElseGet(() -> Method.named(method))
                                    .with(Documents.parse(
                                            "settings",
                                            new Json().putAll(settings).toString())))
                            .run(parsed, seed, episodes, TrainingListener.silent()),
                    parsed.problem());
        } catch (InvalidInputException | DivergenceException e) {
            return JobResult.failure(String.valueOf(e.getMessage()));
        } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
            return JobResult.failure(e.toString());
        }
    }
}

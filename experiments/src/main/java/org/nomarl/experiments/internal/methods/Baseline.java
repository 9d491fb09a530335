package org.nomarl.experiments.internal.methods;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.LastAttempt;

/** A method that does not learn and may read the true channel: a solver, a tuned rule or random actions. */
public record Baseline(String name, Procedure procedure, boolean noDropping) implements Method {
    /** The baselines that ignore the no-dropping setting. */
    private static final List<String> UNRESTRICTED = List.of(UPPER_BOUND, Baselines.RANDOM);

    /** Whether the baseline gives a policy for the unchanged scenario, and not only a score. */
    public boolean hasPolicy() {
        return !List.of(Baselines.RANDOM, FDMA, FINE_POWER, Baselines.PROPORTIONAL_FAIR)
                .contains(name);
    }

    /** One run of a baseline. A simulated score takes about {@code episodes} episodes, and tuning scales with it. */
    public record Task(String name, boolean noDropping, Scenario scenario, long seed, long episodes) {}

    public interface Procedure {
        Outcome run(Task task);

        /** Throws if the baseline of this name does not apply to the problem. */
        default void check(String name, Problem problem) {}

        /** The policy, or empty for random actions. Throws if the result is no policy for the unchanged scenario. */
        default Optional<Mixture> policy(Task task) {
            return Optional.ofNullable(run(task).policy());
        }
    }

    @Override
    public Outcome run(Scenario scenario, long seed, long episodes, TrainingListener listener) {
        procedure.check(name, scenario.problem());
        return procedure.run(new Task(name, noDropping, scenario, seed, episodes));
    }

    /** The policy, or empty for random actions. Throws if the result is no policy for the unchanged scenario. */
    public Optional<Mixture> policy(Scenario scenario, long episodes, long seed) {
        procedure.check(name, scenario.problem());
        return procedure.policy(new Task(name, noDropping, scenario, seed, episodes));
    }

    @Override
    public boolean isLearner() {
        return false;
    }

    @Override
    public String level() {
        return "";
    }

    @Override
    public List<String> settingNames() {
        return !UNRESTRICTED.contains(name) ? List.of(LoopSettings.NO_DROPPING) : List.of();
    }

    @Override
    public Method with(Node offered) {
        boolean forbidden = !UNRESTRICTED.contains(name)
                && offered.find(LoopSettings.NO_DROPPING).map(Node::flag).orElse(noDropping);
        // The best policy under a restriction is not the optimum, and must not carry its name.
        return name.equals(NO_DROPPING) || (forbidden && name.equals(OPTIMAL))
                ? Method.named(NO_DROPPING)
                : new Baseline(name, procedure, forbidden);
    }

    @Override
    public Map<String, String> settings() {
        return noDropping ? Map.of(LoopSettings.NO_DROPPING, "true") : Map.of();
    }

    @Override
    public String fingerprint(long seed) {
        return noDropping ? "no dropping" : "";
    }

    @Override
    public void check(Problem problem) {
        procedure.check(name, problem);
        if (noDropping) {
            LastAttempt.check(problem);
        }
    }
}

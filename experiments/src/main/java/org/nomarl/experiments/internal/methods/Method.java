package org.nomarl.experiments.internal.methods;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.SolveRequest;

/**
 * Anything that turns a scenario and a seed into a scored policy: a solver, a baseline or a learner. Comparisons and
 * studies know methods only through this interface. Implementations are immutable.
 */
public interface Method {
    String OPTIMAL = SolveRequest.OPTIMAL;
    String INDEPENDENT_PLAN = "independent-plan";
    String UPPER_BOUND = "upper-bound";
    String PRICED = SolveRequest.PRICED;
    String FDMA = "fdma";
    String FINE_POWER = "fine-power";
    String NO_DROPPING = "no-dropping";
    String SAFEST = "safest";
    String NO_REPORTS = "no-reports";
    String LINK_ADAPTATION = "link-adaptation";

    /** The names of the built-in methods. */
    static List<String> names() {
        return Stream.concat(Baselines.names().stream(), Trainer.agents().stream())
                .toList();
    }

    static boolean isBuiltIn(String name) {
        return names().contains(name);
    }

    /** Refuses a label for a user's own method or policy that would pass for a built-in one. */
    static void checkLabel(String label) {
        if (label.isBlank() || label.length() > 100) {
            throw new InvalidInputException("a label must have 1 to 100 characters");
        }
        if (Names.find(label, names()).isPresent()) {
            throw new InvalidInputException("'" + label + "' is the name of a built-in method; choose another label");
        }
    }

    /** A built-in method with its default settings. */
    static Method named(String typed) {
        String name = Checks.oneOf("method", typed, names());
        return Baselines.find(name)
                .<Method>map(baseline -> baseline)
                .orElseGet(() -> new LearnerMethod(name, Map.of()));
    }

    String name();

    /** Produces the policy and scores it on the true channel. A simulated score takes {@code episodes} episodes. */
    Outcome run(Scenario scenario, long seed, long episodes, TrainingListener listener);

    /** Whether the method learns, and so is run once for each seed. */
    boolean isLearner();

    /** The method's {@link Level}, as far as it is known before a run. Empty for a method that does not learn. */
    String level();

    /** The keys that {@link #with} takes. */
    List<String> settingNames();

    /** A copy with those offered settings that the method knows. Throws if a value is out of range. */
    Method with(Node offered);

    /** The settings that were given, as text. */
    Map<String, String> settings();

    /** Everything but the name and the scenario that decides the result. A change invalidates stored results. */
    String fingerprint(long seed);

    /** Throws, before anything runs, if the method cannot handle the problem. */
    void check(Problem problem);

    /** A note to show before the run, if the method's name would mislead the user. */
    default Optional<String> note() {
        return Optional.empty();
    }
}

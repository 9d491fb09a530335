package org.nomarl.experiments.internal.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.run.ModelFreeBudget;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.solver.PricedSolver;

/**
 * A user's own learner in another language, or a policy there, as a method. A learner plays its share of the steps, and
 * the rest go to choosing among its candidates and confirming them, as for a built-in model-free learner.
 *
 * @param version stands for the user's code in a study's digests; a stored job is reused only under the same one
 */
public record ForeignMethod(
        String name, boolean isLearner, String version, ForeignMethod.Code code, Map<String, String> settings)
        implements Method {
    public interface Code {
        /** Learns on the session's scenario in at most {@code steps} slots. A fixed policy ignores the numbers. */
        Learned learn(Session session, long seed, long steps);
    }

    /**
     * What the user's code gave.
     *
     * @param curve rows of the steps so far, then the mean return and each stated limit's value in the latest episodes
     * @param failure the traceback, if the code raised an error or overspent; otherwise empty
     */
    public record Learned(Mixture[] candidates, long steps, double[][] curve, String failure) {}

    private static final String STEPS = "steps";
    private static final String CONFIDENCE = "confidence";

    public ForeignMethod(String name, boolean isLearner, String version, Code code) {
        this(name, isLearner, version, code, Map.of());
        Method.checkLabel(name);
    }

    @Override
    public Outcome run(Scenario scenario, long seed, long episodes, TrainingListener listener) {
        Problem problem = scenario.problem();
        long budget = budget(problem);
        long learning = ModelFreeBudget.learningSteps(problem, budget);
        Session session = new Session(scenario);
        Learned learned = code.learn(session, seed, learning);
        if (!learned.failure().isEmpty()) {
            throw new InvalidInputException(learned.failure());
        }
        if (!isLearner) {
            Mixture policy = session.probed(learned.candidates()[0]);
            return new Outcome(name, seed, Evaluator.evaluate(scenario, policy, episodes, seed), policy);
        }
        // The learner may well seed its episodes with its own seed, and these must be other ones.
        TrainingResult confirmed = session.confirm(
                learned.candidates(),
                budget - learning,
                given(CONFIDENCE).map(Node::number).orElse(PricedSolver.CONFIDENCE),
                given(LoopSettings.NO_DROPPING).map(Node::flag).orElse(false),
                Seeds.derive(seed, 34),
                0);
        confirmed.warnings().forEach(listener::warning);
        TrainingResult result = new TrainingResult(
                confirmed.confirmed(),
                confirmed.policy(),
                confirmed.estimate(),
                confirmed.outageBounds(),
                confirmed.multipliers(),
                confirmed.converged(),
                learned.steps() + confirmed.steps(),
                confirmed.stepsNeeded(),
                confirmed.advice(),
                Arrays.stream(learned.curve()).map(row -> point(problem, row)).toList(),
                false,
                confirmed.warnings(),
                Optional.empty());
        return new Outcome(
                name,
                seed,
                Evaluator.evaluate(scenario, result.policy(), episodes, seed),
                result.policy(),
                "",
                null,
                null,
                result,
                level());
    }

    private static CurvePoint point(Problem problem, double[] row) {
        double[] costs = new double[problem.limits().size()];
        int[] stated = problem.statedLimits();
        for (int at = 0; at < stated.length; at++) {
            costs[stated[at]] = problem.limits().get(stated[at]).cost(row[2 + at]);
        }
        return new CurvePoint((long) row[0], Score.of(problem, row[1], costs), new double[0], 0, true);
    }

    private Optional<Node> given(String key) {
        return Optional.ofNullable(settings.get(key)).map(text -> Node.of(key, text));
    }

    private long budget(Problem problem) {
        long steps = given(STEPS).map(Node::wholeNumber).orElse(0L);
        return steps > 0 ? steps : ModelFreeBudget.usualSteps(problem);
    }

    @Override
    public String level() {
        return isLearner ? Level.USER_DEFINED : "";
    }

    @Override
    public List<String> settingNames() {
        return isLearner ? List.of(STEPS, CONFIDENCE, LoopSettings.NO_DROPPING) : List.of();
    }

    @Override
    public Method with(Node offered) {
        Map<String, String> merged = new TreeMap<>(settings);
        settingNames().forEach(key -> offered.find(key).ifPresent(value -> merged.put(key, value.text())));
        ForeignMethod method = new ForeignMethod(name, isLearner, version, code, merged);
        method.given(STEPS).ifPresent(steps -> Checks.range(STEPS, (double) steps.wholeNumber(), 0, 1e12));
        method.given(CONFIDENCE).ifPresent(given -> Checks.range(CONFIDENCE, given.number(), 0.5, 1 - 1e-9));
        return method;
    }

    @Override
    public String fingerprint(long seed) {
        return version + "\n" + settings + "\n" + seed;
    }

    @Override
    public void check(Problem problem) {}
}

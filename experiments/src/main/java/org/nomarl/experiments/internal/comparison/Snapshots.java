package org.nomarl.experiments.internal.comparison;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.nomarl.agents.CurvePoint;
import org.nomarl.env.channel.Scenario;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactScorer;

/** Scores a learner's greedy policies on the true channel. The learner neither sees these scores nor pays for them. */
public final class Snapshots {
    private static final double QUICKLY_SCORED = 20_000;
    private static final int ROUNDS_APART = 5;
    private static final long SIMULATED_SLOTS = 200_000;

    private final Scenario scenario;
    private final boolean quick;
    private final List<CurvePoint> curve = new ArrayList<>();
    private final List<Entry.Snapshot> scored = new ArrayList<>();
    private final List<double[]> objectives = new ArrayList<>();

    public Snapshots(Scenario scenario) {
        this.scenario = scenario;
        quick = isQuick(scenario);
    }

    public static boolean isQuick(Scenario scenario) {
        return scenario.problem().observationCount() <= QUICKLY_SCORED && ExactScorer.applies(scenario);
    }

    /** The point at step 0, where every learner plays uniformly random actions. */
    static double[] start(Scenario scenario) {
        return new double[] {
            0, Evaluator.evaluateRandom(scenario, episodes(scenario), 0).score().objective()
        };
    }

    private static long episodes(Scenario scenario) {
        return Math.max(2, SIMULATED_SLOTS / scenario.problem().slots());
    }

    /** Records a round. If scoring is slow, one in {@code ROUNDS_APART} is scored, always on the same episodes. */
    public synchronized Optional<Entry.Snapshot> add(CurvePoint point, Mixture greedy) {
        curve.add(point);
        if (!quick && curve.size() % ROUNDS_APART != 1) {
            return Optional.empty();
        }
        long episodes = episodes(scenario);
        Evaluation truth = quick
                ? Evaluator.evaluate(scenario, greedy, episodes, 0)
                : Evaluator.simulate(scenario, greedy, episodes, 0);
        if (objectives.isEmpty()) {
            objectives.add(start(scenario));
        }
        objectives.add(new double[] {(double) point.steps(), truth.score().objective()});
        scored.add(new Entry.Snapshot(
                point.steps(), truth.exact() ? truth.score() : withinNoise(truth.estimate(), point.multipliers())));
        return Optional.of(new Entry.Snapshot(point.steps(), truth.score()));
    }

    /** Records a user's own learner, of which only the episodes that it played are known. */
    synchronized void addPlayed(List<CurvePoint> points) {
        objectives.add(start(scenario));
        for (CurvePoint point : points) {
            curve.add(point);
            scored.add(new Entry.Snapshot(point.steps(), point.estimate()));
            objectives.add(
                    new double[] {(double) point.steps(), point.estimate().objective()});
        }
    }

    /**
     * Clips a cost to its limit if its interval reaches the limit, and charges the excess at the multiplier. Otherwise
     * sampling noise could make every policy near a limit look infeasible, and hold the learning curve at 0.
     */
    private Score withinNoise(Estimate estimate, double[] multipliers) {
        double[] limits = scenario.problem().limitBounds();
        double[] costs = estimate.score().costs().clone();
        double objective = estimate.score().objective();
        for (int limit = 0; limit < limits.length; limit++) {
            if (costs[limit] > limits[limit] && estimate.costIntervals().get(limit)[0] <= limits[limit]) {
                objective -= multipliers[limit] * (costs[limit] - limits[limit]);
                costs[limit] = limits[limit];
            }
        }
        return Score.of(
                scenario.problem(), Math.max(scenario.problem().objective().lowest(), objective), costs);
    }

    synchronized Entry.Learning learning(String level, boolean confirmed, long steps) {
        return new Entry.Learning(
                level, confirmed, steps, List.copyOf(curve), List.copyOf(scored), List.copyOf(objectives));
    }
}

package org.nomarl.agents.internal.experience;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.PolicyGraph;
import org.nomarl.models.internal.play.Episodes;

/** What a run has heard, in a form that any state can replay. */
public interface SharedExperience extends Episodes.Watcher {
    /** Scores policies as if slots went on as they have so far. A thorough one takes longer where states are many. */
    Function<Policy, Score> estimator(boolean thorough);

    /** Scores a policy under each of some draws from what the counts leave possible; under none where that is costly. */
    default Function<Policy, List<Score>> redrawnEstimator(int draws, UniformRandomProvider random) {
        return policy -> List.of();
    }

    /** The totals by action. */
    AckCounts counts();

    /** Visits the states that a policy would reach if slots went on as they have. */
    void visit(Policy policy, PolicyGraph.Visitor visitor);

    /** The greedy policy among these actions for a draw from what the counts leave possible. */
    Policy drawnPlan(int[] actions, double[] multipliers, UniformRandomProvider random);

    /** Episodes made of the slots heard so far, which cost no steps. */
    Optional<BatchedEnvironment> replay(UniformRandomProvider random);

    /** Writes what it holds beside the run's counts by action. */
    default void save(DataOutput out) throws IOException {}

    default void restore(DataInput in) throws IOException {}
}

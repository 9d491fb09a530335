package org.nomarl.agents.internal.deep;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import java.util.function.IntFunction;
import org.nomarl.agents.Round;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.torch.Tensors;

/** Squared error for the reward to come, and cross-entropy for each cost to come, which is a probability. */
final class ValueLoss {
    private static final double HIGHEST_COST_WEIGHT = 100;

    private ValueLoss() {}

    /** The reward that one unit of output stands for: between that of a slot and that of an episode. */
    static double scale(Briefing briefing) {
        return briefing.scales().rewardUnit() * Math.sqrt(briefing.problem().slots());
    }

    /** Signal 0 is the reward, and the others are the costs, which are predicted as logits. */
    static NDArray of(
            Briefing briefing,
            Round round,
            Tensors tensors,
            IntFunction<NDArray> predicted,
            IntFunction<float[]> targets) {
        float[] rewards = targets.apply(0).clone();
        float scale = (float) scale(briefing);
        for (int at = 0; at < rewards.length; at++) {
            rewards[at] /= scale;
        }
        NDArray loss = predicted.apply(0).sub(tensors.of(rewards)).square().mul(tensors.scalar(0.5));
        for (int limit = 0; limit < briefing.problem().limitCount(); limit++) {
            float[] costs = targets.apply(1 + limit).clone();
            for (int at = 0; at < costs.length; at++) {
                costs[at] = Math.max(0, Math.min(1, costs[at]));
            }
            NDArray logits = predicted.apply(1 + limit);
            // At this weight, an error in a cost pulls as hard as the error in reward that it is worth.
            double weight =
                    Math.max(1, Math.min(HIGHEST_COST_WEIGHT, round.lagrangian().charge(limit, 1) / scale));
            loss = loss.add(Activation.softPlus(logits)
                    .sub(logits.mul(tensors.of(costs)))
                    .mul(tensors.scalar(weight)));
        }
        return loss.mean();
    }
}

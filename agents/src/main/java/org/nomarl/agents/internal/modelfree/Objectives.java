package org.nomarl.agents.internal.modelfree;

import java.util.Arrays;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.play.Slot;

/**
 * What a learner's values predict. The textbook algorithms have one objective, the Lagrangian reward. With
 * {@code split}, objective 0 is the reward and 1 + i is limit i's cost, so values stay valid as multipliers change.
 *
 * <p>Random play almost never delivers a payload, so a cost of 0 or 1 gives no learning signal. Early in the search the
 * cost is therefore <em>graded</em>: shaped by how far the episode fell short.
 *
 * @param gradedUntil the fraction of the search after which only the true cost is charged
 */
public record Objectives(boolean split, double gradedUntil) {
    /** The Lagrangian reward with the true costs. */
    public static final Objectives TEXTBOOK = new Objectives(false, 0);

    private static final double HIGHEST_COST_WEIGHT = 100;

    static Objectives read(SettingsReader reader) {
        return new Objectives(
                reader.technique("splitValues", "value the reward and each cost apart; if off, their Lagrangian sum"),
                reader.number(
                        "gradedUntil",
                        reader.isTextbook() ? 0 : 0.4,
                        0,
                        1,
                        "until this share of the search, charge an outage partly by the packets left"));
    }

    public int count(Problem problem) {
        return split ? 1 + problem.limits().size() : 1;
    }

    /** Returns the multipliers of the cost objectives; there are none unless the values are split. */
    public Lagrangian prices(Lagrangian ofLimits) {
        return split ? ofLimits : new Lagrangian(new double[0]);
    }

    /** Returns, by limit, the weight of the graded cost in this round: 1 at first, then falling to 0. */
    public double[] grading(Round round) {
        double[] strengths = new double[round.prices().multipliers().length];
        Arrays.fill(
                strengths, round.progress() >= gradedUntil ? 0 : Math.min(1, 2 - 2 * round.progress() / gradedUntil));
        return strengths;
    }

    /** Returns the slot's immediate reward or cost for each objective. */
    public double[] earned(Problem problem, Slot slot, Lagrangian prices, double[] grading) {
        double[] earned = new double[count(problem)];
        earned[0] = slot.reward();
        for (int limit = 0; limit < grading.length; limit++) {
            double cost = graded(problem, slot, limit, grading);
            earned[split ? 1 + limit : 0] += split ? cost : -prices.charge(limit, cost);
        }
        return earned;
    }

    /** The slot's cost for one limit, graded as far as {@link #grading} says. */
    static double graded(Problem problem, Slot slot, int limit, double[] grading) {
        double cost = slot.costs()[limit];
        return cost == 0
                ? 0
                : cost * (1 - grading[limit] * (1 - problem.limits().get(limit).grade(slot.next())));
    }

    /** The reward that one unit of a network's output stands for: between that of a slot and that of an episode. */
    public static double scale(LearnerInfo info) {
        return info.scales().rewardUnit() * Math.sqrt(info.problem().slots());
    }

    /**
     * Returns the loss's gradient with respect to an output, per unit of error. Rewards use squared error. Costs use
     * cross-entropy on a logit, weighted by the multiplier so that all errors count in units of reward.
     */
    static double weight(int objective, double scale, Lagrangian prices) {
        return objective == 0
                ? 1 / scale
                : Math.max(1, Math.min(HIGHEST_COST_WEIGHT, prices.charge(objective - 1, 1) / scale));
    }

    /** Clips the target of a cost-to-go to [0, 1]. A reward's target is unchanged. */
    static double bounded(int objective, double target) {
        return objective == 0 ? target : Math.max(0, Math.min(1, target));
    }
}

package org.nomarl.agents.internal.modelfree;

import java.util.Arrays;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.play.Slot;

/**
 * What a learner's values predict. The papers have one objective, the Lagrangian reward. Split, objective 0 is the reward
 * and each further one a limit's cost, so that what was learned stays right when the multipliers move.
 *
 * <p>Random play almost never delivers a payload, so a cost of 0 or 1 shows no way forward. A <em>graded</em> cost is
 * charged by how far the episode fell short.
 *
 * @param gradedUntil the share of the search by which the true cost has taken over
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

    /** The prices of the objectives after the first. */
    public Lagrangian prices(Lagrangian ofLimits) {
        return split ? ofLimits : new Lagrangian(new double[0]);
    }

    /** By limit, how far costs are graded in this round: 1 at first, and falling to 0. */
    public double[] grading(Round round) {
        double[] strengths = new double[round.prices().multipliers().length];
        Arrays.fill(
                strengths, round.progress() >= gradedUntil ? 0 : Math.min(1, 2 - 2 * round.progress() / gradedUntil));
        return strengths;
    }

    /** What the slot earned of each objective. */
    public double[] earned(Problem problem, Slot slot, Lagrangian prices, double[] grading) {
        double[] earned = new double[count(problem)];
        earned[0] = slot.reward();
        for (int limit = 0; limit < grading.length; limit++) {
            double cost = slot.costs()[limit];
            cost *= cost == 0
                    ? 0
                    : 1 - grading[limit] * (1 - problem.limits().get(limit).grade(slot.next()));
            earned[split ? 1 + limit : 0] += split ? cost : -prices.charge(limit, cost);
        }
        return earned;
    }

    /** The reward that one unit of a network's output stands for: between that of a slot and that of an episode. */
    public static double scale(LearnerInfo info) {
        return info.scales().rewardUnit() * Math.sqrt(info.problem().slots());
    }

    /**
     * The slope of the loss by an output, per unit of error. A reward has squared error. A cost is a logit with
     * cross-entropy, whose slope is the error too; it is weighted to pull as hard as the error in reward that it is worth.
     */
    static double weight(int objective, double scale, Lagrangian prices) {
        return objective == 0
                ? 1 / scale
                : Math.max(1, Math.min(HIGHEST_COST_WEIGHT, prices.charge(objective - 1, 1) / scale));
    }

    /** A cost to come lies between 0 and 1, whatever the estimates add up to. */
    static double bounded(int objective, double target) {
        return objective == 0 ? target : Math.max(0, Math.min(1, target));
    }
}

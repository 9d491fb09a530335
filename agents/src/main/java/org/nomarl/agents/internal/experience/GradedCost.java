package org.nomarl.agents.internal.experience;

import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.env.Problem;

/**
 * Random play almost never delivers a payload, so a cost of 0 or 1 shows a learner no way forward. At first an outage is
 * therefore charged by the share of the payload that is left.
 *
 * @param until the share of the search by which the true cost has taken over
 */
public record GradedCost(double until) {
    public static GradedCost read(SettingsReader reader) {
        return new GradedCost(reader.number(
                "gradedUntil",
                reader.isTextbook() ? 0 : 0.4,
                0,
                1,
                "until this share of the search, charge an outage partly by the packets left"));
    }

    /** How far costs are graded in this round: 1 at first, and falling to 0. */
    public double strength(Round round) {
        return round.progress() >= until ? 0 : Math.min(1, 2 - 2 * round.progress() / until);
    }

    public static double of(Problem problem, Transition transition, int limit, double strength) {
        double cost = transition.costs()[limit];
        int left = transition.next().backlog(limit);
        return cost == 0 || left == 0
                ? cost
                : cost
                        * (1
                                - strength
                                + strength
                                        * left
                                        / Math.max(
                                                left,
                                                problem.reliableUser(limit).packets()));
    }
}

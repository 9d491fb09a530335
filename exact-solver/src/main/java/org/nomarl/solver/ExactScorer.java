package org.nomarl.solver;

import java.util.Arrays;
import java.util.List;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.User;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.ActionEffect;
import org.nomarl.models.internal.MissRates;
import org.nomarl.models.internal.PolicyGraph;

/** Exact throughput and outage under independent fading. On a channel with memory it uses the marginal law. */
public final class ExactScorer {
    /** Receives a state in which a policy acts, with the probability of being there. */
    public interface Visitor {
        void accept(State state, int action, double probability);
    }

    private static final int WIDEST_VISIT = 4096;

    private final Problem problem;
    private final MissRates missRates;

    public ExactScorer(Scenario scenario) {
        problem = scenario.problem();
        missRates = missRates(scenario);
    }

    static MissRates missRates(Scenario scenario) {
        double[] failures = new Receiver(scenario).failureProbabilities();
        int width = scenario.problem().actions().superposedUsers();
        return (history, action, position) -> failures[action * width + position];
    }

    /** Whether exact scores exist for the scenario: its fading has no memory, and its states fit a table. */
    public static boolean applies(Scenario scenario) {
        return !scenario.hasMemory() && StateSpace.fits(scenario.problem());
    }

    public Score score(Mixture mixture) {
        mixture.checkFits(problem);
        List<Score> scores = mixture.components().stream()
                .map(component -> PolicyGraph.of(problem, mixture.history(), component.policy(), missRates)
                        .score())
                .toList();
        return Score.mix(scores, mixture.weights());
    }

    /** Visits the states that the policy reaches; where a slot has many thousands, an unbiased sample of them. */
    public void visit(Mixture mixture, Visitor visitor) {
        mixture.checkFits(problem);
        for (Mixture.Component component : mixture.components()) {
            PolicyGraph.sampled(problem, mixture.history(), component.policy(), missRates, WIDEST_VISIT)
                    .visit((state, action, probability) ->
                            visitor.accept(state, action, component.weight() * probability));
        }
    }

    /** The score of a uniformly random action in every slot. Users can be taken one by one, so any size works. */
    public Score scoreRandom() {
        int count = problem.actions().size();
        double[][] deliveries = new double[problem.limitCount()][];
        Arrays.setAll(
                deliveries, limit -> new double[problem.reliableUser(limit).maxRate() + 1]);
        double reward = 0;
        for (int action = 0; action < count; action++) {
            ActionEffect effect = ActionEffect.of(problem, 0, action, missRates);
            reward += effect.reward() / count;
            for (int served = 0; served < effect.limits().length; served++) {
                deliveries[effect.limits()[served]][effect.rates()[served]] += (1 - effect.misses()[served]) / count;
            }
        }
        double[] outage = new double[deliveries.length];
        Arrays.setAll(outage, limit -> shortfall(problem.reliableUser(limit), deliveries[limit]));
        return new Score(reward * problem.slots(), outage);
    }

    private double shortfall(User user, double[] deliveries) {
        double nothing = Math.max(0, 1 - Arrays.stream(deliveries).sum());
        double[] missed = new double[user.packets() + 1];
        Arrays.fill(missed, 1, missed.length, 1);
        for (int slot = 0; slot < problem.slots(); slot++) {
            for (int backlog = user.packets(); backlog > 0; backlog--) {
                missed[backlog] *= nothing;
                for (int rate : user.rates()) {
                    missed[backlog] += deliveries[rate] * missed[Math.max(0, backlog - rate)];
                }
            }
        }
        return Math.min(1, missed[user.packets()]);
    }
}

package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
import org.nomarl.models.internal.cells.CellFlow;
import org.nomarl.solver.internal.ScoringCells;

/**
 * Throughput and outage without simulation. They are exact where {@link #applies(Scenario, Mixture)} says so. Otherwise
 * fading with memory, unless it is Markov, is replaced by its marginal law, and what is continuous by a grid.
 */
public final class ExactScorer {
    /** Receives a state in which a policy acts, with the probability of being there. */
    public interface Visitor {
        void accept(State state, int action, double probability);
    }

    private static final int WIDEST_VISIT = 4096;

    private final Scenario scenario;
    private final Problem problem;
    private final MissRates missRates;

    public ExactScorer(Scenario scenario) {
        this.scenario = scenario;
        problem = scenario.problem();
        missRates = missRates(scenario);
    }

    static MissRates missRates(Scenario scenario) {
        double[] failures = new Receiver(scenario).failureProbabilities();
        int width = scenario.problem().actions().superposedUsers();
        return (history, action, position) -> failures[action * width + position];
    }

    /** Whether every policy without memory has an exact score: observations are finite and few enough, and any memory is Markov. */
    public static boolean applies(Scenario scenario) {
        return applies(scenario, Mixture.of(scenario.problem(), (state, history) -> 0));
    }

    /** Whether this policy has one. A table, or a policy that ignores reports, can have one where others do not. */
    public static boolean applies(Scenario scenario, Mixture policy) {
        return StateSpace.fits(scenario.problem()) && new ScoringCells(scenario, policy).isExact();
    }

    public Score score(Mixture mixture) {
        return follow(mixture, Integer.MAX_VALUE, null);
    }

    /** Visits the states that the policy reaches; where a slot has many thousands and shows nothing else, an unbiased sample of them. */
    public void visit(Mixture mixture, Visitor visitor) {
        follow(mixture, WIDEST_VISIT, visitor);
    }

    private Score follow(Mixture mixture, int widest, @Nullable Visitor visitor) {
        mixture.checkRules(problem);
        ScoringCells cells = new ScoringCells(scenario, mixture);
        Mixture fitted = Transfer.to(cells.scenario(), mixture);
        CellFlow flow = cells.isSingle() ? null : cells.flow();
        List<Score> scores = new ArrayList<>();
        for (Mixture.Component component : fitted.components()) {
            PolicyGraph.Visitor weighted = (state, action, probability) -> {
                if (visitor != null) {
                    visitor.accept(state, action, component.weight() * probability);
                }
            };
            if (flow != null) {
                scores.add(flow.score(component.policy(), weighted));
            } else {
                PolicyGraph graph =
                        PolicyGraph.sampled(problem, fitted.history(), component.policy(), missRates, widest);
                if (visitor != null) {
                    graph.visit(weighted);
                }
                scores.add(graph.score());
            }
        }
        return Score.mix(scores, fitted.weights());
    }

    /** The score of a uniformly random action in every slot, under independent fading and at each {@link Scenario#meanSnr}. Users can be taken one by one, so any size works. */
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

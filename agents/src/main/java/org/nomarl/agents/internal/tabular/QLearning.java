package org.nomarl.agents.internal.tabular;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.BuiltInAgent;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.GradedCost;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.Policy;
import org.nomarl.models.QTable;
import org.nomarl.models.TablePolicy;

/**
 * Q-learning (Watkins, 1989): after each slot, the value of the action taken moves towards what followed it. Reward and
 * costs have tables of their own, so that what was learned stays good while the multipliers move.
 */
final class QLearning implements BuiltInAgent {
    private static final int USUAL_BINS = 8;

    private final Briefing briefing;
    private final Problem problem;
    private final QLearningSettings settings;
    private final StateSpace states;
    private final FeatureGrid grid;
    private final @Nullable ActionValues[] table;
    private final double[] target;
    private ActionValues.Ranking ranking;
    private double grading;
    private double squaredError;
    private long updates;

    QLearning(Briefing briefing, QLearningSettings settings) {
        this.briefing = briefing;
        this.settings = settings;
        problem = briefing.problem();
        grid = briefing.scales().grid(problem, feature -> settings.bins() > 0 ? settings.bins() : USUAL_BINS);
        QTable.checkFits(
                problem,
                (int) Math.min(
                        Integer.MAX_VALUE, grid.size() * briefing.history().size()),
                briefing.actions().length);
        states = new StateSpace(problem);
        table = new ActionValues[(int) (grid.size() * briefing.history().size() * states.size())];
        target = new double[1 + problem.limitCount()];
        ranking = ranking(new Lagrangian(new double[problem.limitCount()]));
    }

    private ActionValues.Ranking ranking(Lagrangian prices) {
        return new ActionValues.Ranking(prices, briefing.scales().rewardUnit(), settings.optimism());
    }

    @Override
    public void beginRound(Round round) {
        ranking = ranking(round.lagrangian());
        grading = settings.graded().strength(round);
        squaredError = 0;
        updates = 0;
        // What follows an action changes as the policy does, so visits fade: fast at first, and again on the ladder.
        double age = round.progress() < 1 ? round.index() + 1 : 8;
        for (ActionValues values : table) {
            if (values != null) {
                values.fade(age / (age + settings.forgetting()));
                values.rank(ranking);
            }
        }
    }

    @Override
    public int act(State state, int history, Round round) {
        return settings.exploration().strays(round)
                ? round.random().nextInt(briefing.actions().length)
                : values(state, history).mostPromising();
    }

    @Override
    public void observe(Transition transition) {
        ActionValues ahead = transition.terminated() ? null : values(transition.next(), transition.nextHistory());
        target[0] = transition.reward() + (ahead == null ? 0 : ahead.ofGreedy(0));
        for (int limit = 0; limit < problem.limitCount(); limit++) {
            target[1 + limit] = GradedCost.of(problem, transition, limit, grading)
                    + (ahead == null ? 0 : ahead.ofGreedy(1 + limit));
        }
        double error = values(transition.state(), transition.history())
                .moveTowards(transition.action(), target, settings.learningRate(), ranking);
        squaredError += error * error;
        updates++;
    }

    private ActionValues values(State state, int history) {
        int index = (grid.cell(state) * briefing.history().size() + history) * states.size() + states.index(state);
        ActionValues values = table[index];
        if (values == null) {
            values = new ActionValues(briefing.actions().length, target.length);
            table[index] = values;
        }
        return values;
    }

    @Override
    public double learn(Round round) {
        return squaredError / Math.max(1, updates);
    }

    @Override
    public Policy greedyPolicy() {
        return new TablePolicy(
                states,
                grid,
                Arrays.stream(table)
                        .mapToInt(values -> values == null ? 0 : values.greedy())
                        .toArray());
    }

    @Override
    public void save(DataOutput out) throws IOException {
        for (ActionValues values : table) {
            Binary.write(out, values == null ? new double[0] : values.entries());
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        for (int index = 0; index < table.length; index++) {
            double[] entries = Binary.readDoubles(in);
            table[index] = entries.length == 0 ? null : new ActionValues(entries, target.length);
        }
    }
}

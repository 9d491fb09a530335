package org.nomarl.agents.internal.blackbox;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Briefing;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.Policy;
import org.nomarl.models.QTable;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.play.Slot;

/** Q-learning (Watkins, 1989) on a table. {@link QLearningSettings} says what the defaults add to it. */
public final class QLearning implements Learner {
    private static final int USUAL_BINS = 8;

    /** The age in rounds at which visits fade during the closing rounds, whose multipliers move fast. */
    private static final int CLOSING_AGE = 8;

    private final Briefing briefing;
    private final Problem problem;
    private final QLearningSettings settings;
    private final StateSpace states;
    private final FeatureGrid grid;
    private final @Nullable ActionValues[] table;
    private Lagrangian prices;
    private ActionValues.Ranking ranking;
    private double[] grading = {};
    private double squaredError;
    private long updates;

    public QLearning(Briefing briefing, QLearningSettings settings) {
        this.briefing = briefing;
        this.settings = settings;
        problem = briefing.problem();
        grid = briefing.scales().grid(problem, settings.bins() > 0 ? settings.bins() : USUAL_BINS);
        double tables = grid.size() * briefing.history().size();
        QTable.checkFits(problem, (int) Math.min(Integer.MAX_VALUE, tables), briefing.actions().length);
        states = new StateSpace(problem);
        table = new ActionValues[(int) (tables * states.size())];
        prices = new Lagrangian(new double[problem.limits().size()]);
        ranking = ranking();
    }

    /**
     * The update, for each objective: Q(s, a) ← Q(s, a) + α · [ r + Q(s′, a*) − Q(s, a) ], where a* is the greedy action
     * of s′, and Q is 0 after the deadline.
     */
    @Override
    public void observe(Slot slot) {
        double[] target = settings.objectives().earned(problem, slot, prices, grading);
        if (!slot.terminated()) {
            ActionValues next = values(slot.next(), slot.nextHistory());
            for (int objective = 0; objective < target.length; objective++) {
                target[objective] += next.get(next.greedy(), objective);
            }
        }
        ActionValues values = values(slot.state(), slot.history());
        int choice = briefing.choiceOf(slot.action());
        double before = values.lagrangian(choice, ranking);
        double step = Math.max(settings.learningRate(), 1 / values.visit(choice));
        for (int objective = 0; objective < target.length; objective++) {
            values.add(choice, objective, step * (target[objective] - values.get(choice, objective)));
        }
        values.changed(choice, ranking);
        double error = (values.lagrangian(choice, ranking) - before) / step;
        squaredError += error * error;
        updates++;
    }

    private ActionValues.Ranking ranking() {
        return new ActionValues.Ranking(
                settings.objectives().prices(prices),
                briefing.scales().rewardUnit(),
                settings.optimism(),
                settings.cachedGreedy());
    }

    @Override
    public int parallelEpisodes() {
        return 1;
    }

    @Override
    public void beginRound(Round round) {
        prices = round.prices();
        ranking = ranking();
        grading = settings.objectives().grading(round);
        squaredError = 0;
        updates = 0;
        // What follows an action changes as the policy does, so visits fade: fast at first, and again at the close.
        double age = round.progress() < 1 ? round.index() + 1 : CLOSING_AGE;
        for (ActionValues values : table) {
            if (values != null) {
                values.fade(age / (age + settings.forgetting()));
                values.rank(ranking);
            }
        }
    }

    @Override
    public int[] act(State[] shown, int[] histories, Round round) {
        return new int[] {
            settings.epsilon().strays(round)
                    ? briefing.anyAction(round.random())
                    : briefing.actions()[values(shown[0], histories[0]).mostPromising()]
        };
    }

    ActionValues values(State state, int history) {
        int index = (grid.cell(state) * briefing.history().size() + history) * states.size() + states.index(state);
        ActionValues values = table[index];
        if (values == null) {
            int objectives = settings.objectives().count(problem);
            values = new ActionValues(new double[briefing.actions().length * (1 + objectives)], objectives);
            table[index] = values;
        }
        return values;
    }

    /** The loss is the round's mean squared temporal-difference error. */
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
                        .mapToInt(values -> briefing.actions()[values == null ? 0 : values.greedy()])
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
            table[index] = entries.length == 0
                    ? null
                    : new ActionValues(entries, settings.objectives().count(problem));
        }
    }
}

package org.nomarl.agents.internal.modelfree;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.Policy;
import org.nomarl.models.QTable;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.actions.ActionList;
import org.nomarl.models.internal.choice.PartialAction;
import org.nomarl.models.internal.choice.Parts;
import org.nomarl.models.internal.choice.StepwiseParts;
import org.nomarl.models.internal.play.Slot;

/** Tabular Q-learning (Watkins, 1989). {@link QLearningSettings} holds what the defaults add to the algorithm. */
public final class QLearning implements Learner {
    private static final int USUAL_BINS = 8;

    /** Stands in for the round number in the closing rounds, so visit counts fade fast while multipliers move fast. */
    private static final int CLOSING_AGE = 8;

    /** The memory overhead of a row, counted in table entries. */
    private static final int ROW_OVERHEAD = 3;

    private final LearnerInfo info;
    private final Problem problem;
    private final QLearningSettings settings;
    private final StateSpace states;
    private final FeatureGrid grid;
    private final Parts parts;
    /** Rows as {@code [(featureCell * histories + history) * states + state]}; null until first visited. */
    private final @Nullable ActionValues[] table;

    private Lagrangian prices;
    private ActionValues.Ranking ranking;
    private double[] grading = {};
    private double squaredError;
    private long updates;
    private long entries;

    public QLearning(LearnerInfo info, QLearningSettings settings) {
        this.info = info;
        this.settings = settings;
        problem = info.problem();
        grid = info.scales().grid(problem, settings.bins() > 0 ? settings.bins() : USUAL_BINS);
        double tables = grid.size() * info.history().size();
        parts = info.isStepwise() ? new StepwiseParts(problem) : Parts.whole(problem, info.actions());
        QTable.checkFits(problem, (int) Math.min(Integer.MAX_VALUE, tables), parts.choices());
        states = new StateSpace(problem);
        table = new ActionValues[(int) (tables * states.size())];
        prices = new Lagrangian(new double[problem.limits().size()]);
        ranking = ranking();
    }

    /**
     * Updates each objective by Q(s, a) ← Q(s, a) + α·[r + Q(s′, a*) − Q(s, a)], where a* is greedy in s′ and Q is 0
     * after the deadline. An action built in steps is updated last step first, with r = 0 for the earlier steps.
     */
    @Override
    public void observe(Slot slot) {
        double[] target = settings.objectives().earned(problem, slot, prices, grading);
        if (!slot.terminated()) {
            ActionValues next = values(slot.next(), slot.nextHistory());
            for (int objective = 0; objective < target.length; objective++) {
                target[objective] += next.get(next.greedy(), objective);
            }
            if (settings.slack()) {
                chargeLostPayloads(slot.next(), target);
            }
        }
        update(values(slot.state(), slot.history()), PartialAction.EMPTY, parts.choicesOf(slot.action()), target);
    }

    /** Charges an outage once a payload cannot fit. Costs start at 0, so such states would otherwise look safe. */
    private void chargeLostPayloads(State next, double[] target) {
        for (UserProcess process : problem.processes()) {
            if (!process.fits(next.of(process), next.slotsLeft())) {
                for (int limit = 1; limit < target.length; limit++) {
                    target[limit] = Math.max(
                            target[limit], problem.limits().get(limit - 1).ofOutage(process.user(), next));
                }
            }
        }
    }

    /** Updates this and all later steps, then overwrites {@code target} with this row's greedy values. */
    private void update(ActionValues values, PartialAction partial, int[] choices, double[] target) {
        int choice =
                info.isStepwise() ? Arrays.binarySearch(parts.offered(partial), choices[partial.length()]) : choices[0];
        if (partial.length() + 1 < choices.length) {
            PartialAction longer = parts.after(partial, choices[partial.length()]);
            update(after(values, choice, longer), longer, choices, target);
        }
        double before = values.lagrangian(choice, ranking);
        double step = Math.max(settings.learningRate(), 1 / values.visit(choice));
        for (int objective = 0; objective < target.length; objective++) {
            values.add(choice, objective, step * (target[objective] - values.get(choice, objective)));
        }
        values.changed(choice, ranking);
        double error = (values.lagrangian(choice, ranking) - before) / step;
        squaredError += error * error;
        updates++;
        Arrays.setAll(target, objective -> values.get(values.greedy(), objective));
    }

    private ActionValues.Ranking ranking() {
        return new ActionValues.Ranking(
                settings.objectives().prices(prices),
                info.scales().rewardUnit(),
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
        // Old targets go stale as the policy changes, so visit counts fade: fastest early and in the closing rounds.
        double age = round.progress() < 1 ? round.index() + 1 : CLOSING_AGE;
        for (ActionValues values : table) {
            if (values != null) {
                values.forEach(row -> {
                    row.fade(age / (age + settings.forgetting()));
                    row.rank(ranking);
                });
            }
        }
    }

    @Override
    public JointAction[] act(State[] shown, int[] histories, Round round) {
        return new JointAction[] {
            settings.epsilon().explores(round)
                    ? parts.any(round.random())
                    : walk(values(shown[0], histories[0]), ActionValues::mostPromising)
        };
    }

    /** Builds an action by applying {@code choosing} at each step. An unvisited row takes its first choice. */
    private JointAction walk(@Nullable ActionValues first, ToIntFunction<ActionValues> choosing) {
        ActionValues row = first;
        for (PartialAction partial = PartialAction.EMPTY; ; ) {
            int choice = row == null ? 0 : choosing.applyAsInt(row);
            partial = parts.after(partial, parts.offered(partial)[choice]);
            JointAction whole = partial.action();
            if (whole != null) {
                return whole;
            }
            row = row == null ? null : row.after(choice);
        }
    }

    private ActionValues after(ActionValues values, int choice, PartialAction longer) {
        ActionValues next = values.after(choice);
        if (next == null) {
            next = newRow(longer);
            values.setAfter(choice, next);
        }
        return next;
    }

    private ActionValues newRow(PartialAction partial) {
        int objectives = settings.objectives().count(problem);
        int choices = parts.offered(partial).length;
        entries += choices + ROW_OVERHEAD;
        if (info.isStepwise() && entries * objectives > SizeLimits.Q_TABLE_ENTRIES) {
            throw new InvalidInputException("the Q-table has outgrown its limit of "
                    + Numbers.count(SizeLimits.Q_TABLE_ENTRIES) + " entries; use dqn or ppo, which need no table");
        }
        return new ActionValues(new double[choices * (1 + objectives)], objectives);
    }

    ActionValues values(State state, int history) {
        int index = (grid.cell(state) * info.history().size() + history) * states.size() + states.index(state);
        ActionValues values = table[index];
        if (values == null) {
            values = newRow(PartialAction.EMPTY);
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
        ActionList list = new ActionList(problem.subchannels() == 1);
        int[] places = Arrays.stream(table)
                .mapToInt(values -> list.placeOf(walk(values, ActionValues::greedy)))
                .toArray();
        return new TablePolicy(states, grid, places, list.listed());
    }

    @Override
    public void save(DataOutput out) throws IOException {
        for (ActionValues values : table) {
            if (values == null) {
                Binary.write(out, new double[0]);
            } else {
                values.write(out, info.isStepwise());
            }
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        for (int index = 0; index < table.length; index++) {
            table[index] = ActionValues.read(in, settings.objectives().count(problem), info.isStepwise());
        }
    }
}

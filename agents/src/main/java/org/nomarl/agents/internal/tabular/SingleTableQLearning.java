package org.nomarl.agents.internal.tabular;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.BuiltInAgent;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.models.Policy;
import org.nomarl.models.QTable;

/** Q-learning on the survey's actions without relabelling: one table of the Lagrangian, updated where a slot was played. */
final class SingleTableQLearning implements BuiltInAgent {
    private final SharingQSettings settings;
    private final Briefing briefing;
    private final QTable table;
    private Lagrangian lagrangian = new Lagrangian(new double[0]);
    private double squaredError;
    private long updates;

    SingleTableQLearning(Briefing briefing, SharingQSettings settings) {
        this.briefing = briefing;
        this.settings = settings;
        table = new QTable(briefing.problem(), briefing.history(), briefing.actions());
    }

    @Override
    public void beginRound(Round round) {
        lagrangian = round.lagrangian();
        squaredError = 0;
        updates = 0;
    }

    @Override
    public int act(State state, int history, Round round) {
        int[] actions = briefing.actions();
        return settings.exploration().strays(round)
                ? actions[round.random().nextInt(actions.length)]
                : actions[table.bestChoice(state, history)];
    }

    @Override
    public void observe(Transition transition) {
        State state = transition.state();
        State next = transition.next();
        int nextHistory = transition.nextHistory();
        double target = lagrangian.of(transition.reward(), transition.costs());
        if (!transition.terminated()) {
            target += table.layer(next.slotsLeft(), nextHistory)[place(next, table.bestChoice(next, nextHistory))];
        }
        double[] layer = table.layer(state.slotsLeft(), transition.history());
        int place = place(state, Arrays.binarySearch(briefing.actions(), transition.action()));
        double error = target - layer[place];
        layer[place] += settings.learningRate() * error;
        squaredError += error * error;
        updates++;
    }

    private int place(State state, int choice) {
        StateSpace states = table.states();
        return choice * states.layerSize() + states.index(state) % states.layerSize();
    }

    @Override
    public double learn(Round round) {
        return squaredError / Math.max(1, updates);
    }

    @Override
    public Policy greedyPolicy() {
        return table.greedyPolicy();
    }

    @Override
    public void save(DataOutput out) throws IOException {
        table.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        table.restore(in);
    }
}

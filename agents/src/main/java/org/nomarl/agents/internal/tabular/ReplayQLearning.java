package org.nomarl.agents.internal.tabular;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.BuiltInAgent;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.agents.internal.experience.AckShares;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.models.Policy;
import org.nomarl.models.QTable;
import org.nomarl.models.internal.AckPatterns;

/**
 * Q-learning on relabelled replay: every slot seen is replayed from every state, last slot first. Equal transitions
 * are replayed as one update, whose step size is their share of the weight replayed so far. On a fixed log this is
 * fitted Q-iteration.
 */
final class ReplayQLearning implements BuiltInAgent {
    private final SharingQSettings settings;
    private final Map<List<Integer>, int[]> deliveries = new HashMap<>();
    /** The same arrays by choice and pattern, as finding them costs more than replaying them. */
    private final int[][][] deliveriesOfChoice;

    private final Briefing briefing;
    private final QTable table;
    private Policy behaviour = (state, history) -> 0;

    ReplayQLearning(Briefing briefing, SharingQSettings settings) {
        this.briefing = briefing;
        this.settings = settings;
        table = new QTable(briefing.problem(), briefing.history(), briefing.actions());
        deliveriesOfChoice = new int[briefing.actions().length]
                [1 << briefing.problem().actions().superposedUsers()][];
    }

    @Override
    public void beginRound(Round round) {
        AckCounts experience = briefing.counts();
        AckShares replay;
        if (!settings.exploration().thompson()) {
            replay = AckShares.cautious(experience, settings.pessimism());
        } else if (settings.exploration().seeksRareMisses(briefing)) {
            replay = AckShares.widelyResampled(experience, round.random());
        } else {
            replay = AckShares.resampled(experience, round.random());
        }
        behaviour = settings.exploration().behaviour(briefing, round, multipliers -> {
            sweep(replay, multipliers);
            return greedyPolicy();
        });
    }

    @Override
    public int act(State state, int history, Round round) {
        return settings.exploration().act(behaviour, state, history, round, briefing);
    }

    /** The trainer counts each slot into the experience. */
    @Override
    public void observe(Transition transition) {}

    @Override
    public double learn(Round round) {
        return sweep(AckShares.cautious(briefing.counts(), settings.pessimism()), round.multipliers());
    }

    @Override
    public Policy greedyPolicy() {
        return table.greedyPolicy();
    }

    @Override
    public Optional<Policy> redrawnPolicy(double[] multipliers, UniformRandomProvider random) {
        if (!settings.exploration().thompson()) {
            return Optional.empty();
        }
        sweep(AckShares.widelyResampled(briefing.counts(), random), multipliers);
        return Optional.of(greedyPolicy());
    }

    /** Replays everything once, and returns the mean squared temporal-difference error that is left. */
    private double sweep(AckShares replay, double[] multipliers) {
        Problem problem = briefing.problem();
        StateSpace states = table.states();
        int histories = briefing.history().size();
        double[] penalties = new double[states.layerSize()];
        Arrays.setAll(
                penalties,
                index -> -IntStream.range(0, multipliers.length)
                        .mapToDouble(limit -> states.backlog(index, limit) > 0 ? multipliers[limit] : 0)
                        .sum());
        double[][] ahead = new double[histories][];
        Arrays.fill(ahead, penalties);
        List<List<Outcome>> outcomes = IntStream.range(0, histories)
                .mapToObj(history -> outcomes(replay, history))
                .toList();
        int[] unusedActions = new int[states.layerSize()];
        double squaredError = 0;
        for (int slotsLeft = 1; slotsLeft <= problem.slots(); slotsLeft++) {
            double[][] values = new double[histories][states.layerSize()];
            for (int history = 0; history < histories; history++) {
                double[] layer = table.layer(slotsLeft, history);
                for (Outcome outcome : outcomes.get(history)) {
                    squaredError += outcome.update(layer, ahead[outcome.nextHistory()]);
                }
                table.maximise(slotsLeft, history, values[history], unusedActions, 0);
            }
            ahead = values;
        }
        return squaredError / states.size() / histories / briefing.actions().length;
    }

    /** One action with one pattern of acknowledgements, and where that leads from each backlog. */
    private record Outcome(
            int choice, double reward, int[] nextBacklog, int nextHistory, double share, double stepSize) {
        /** The Q-learning update in every state of a slot. Returns what it adds to the sum of squared errors. */
        double update(double[] layer, double[] bestAhead) {
            int start = choice * nextBacklog.length;
            if (stepSize == 1) {
                Arrays.fill(layer, start, start + nextBacklog.length, 0);
            }
            double squaredError = 0;
            for (int backlog = 0; backlog < nextBacklog.length; backlog++) {
                double error = reward + bestAhead[nextBacklog[backlog]] - layer[start + backlog];
                layer[start + backlog] += stepSize * error;
                squaredError += error * error;
            }
            return share * (1 - stepSize) * squaredError;
        }
    }

    private List<Outcome> outcomes(AckShares replay, int history) {
        Problem problem = briefing.problem();
        List<Outcome> outcomes = new ArrayList<>();
        for (int choice = 0; choice < briefing.actions().length; choice++) {
            int action = briefing.actions()[choice];
            double[] shares = replay.shares(history, action);
            double replayed = 0;
            for (int pattern = 0; pattern < shares.length; pattern++) {
                if (shares[pattern] > 0) {
                    long acks = AckPatterns.acks(problem.actions(), action, pattern);
                    replayed += shares[pattern];
                    if (deliveriesOfChoice[choice][pattern] == null) {
                        deliveriesOfChoice[choice][pattern] = nextBacklog(problem, action, acks);
                    }
                    outcomes.add(new Outcome(
                            choice,
                            problem.reward(action, acks),
                            deliveriesOfChoice[choice][pattern],
                            briefing.history().next(history, action, acks),
                            shares[pattern],
                            shares[pattern] / replayed));
                }
            }
        }
        return outcomes;
    }

    private int[] nextBacklog(Problem problem, int action, long acks) {
        StateSpace states = table.states();
        int[] left = problem.payloads();
        problem.deliver(action, acks, left);
        return deliveries.computeIfAbsent(
                Arrays.stream(left).boxed().toList(),
                key -> IntStream.range(0, states.layerSize())
                        .map(index ->
                                states.index(problem.next(states.state(states.layerSize() + index), action, acks)))
                        .toArray());
    }

    /** Each sweep rebuilds the table from the experience, which the trainer saves. */
    @Override
    public void save(DataOutput out) throws IOException {
        out.writeBoolean(true);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        in.readBoolean();
    }
}

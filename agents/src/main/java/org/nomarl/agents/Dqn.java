package org.nomarl.agents;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.State;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.network.ActionMenu;

/** Deep Q-learning with replay and a target network; with a conservative penalty and no episodes, CQL. */
final class Dqn implements Agent {
    /** Up to this many states, a greedy policy is stored as a table, which is smaller and faster than its network. */
    private static final double TABULATED_STATES = 50_000;

    private static final double FINAL_RATE_SHARE = 0.3;
    /** The first round starts from nothing, so it gets this many rounds' updates. */
    private static final int WARM_UP = 4;

    private final DqnSettings settings;
    private @Nullable Task task;
    private @Nullable QLearner learner;
    private @Nullable ReplayBuffer buffer;
    private Policy behaviour = (state, history) -> 0;
    private Policy greedy = behaviour;

    Dqn(DqnSettings settings) {
        this.settings = settings;
    }

    @Override
    public void start(Task started) {
        task = started;
        learner = new QLearner(started, settings);
        buffer = new ReplayBuffer(started.problem(), settings.replaySize());
    }

    @Override
    public void beginRound(Round round) {
        Experience experience = requireNonNull(task).experience();
        requireNonNull(learner).price(round.multipliers());
        behaviour = freeze(learner.policy(menus(
                settings.exploration().thompson()
                        ? Replay.resampled(experience, round.random())
                        : Replay.cautious(experience, settings.pessimism()))));
    }

    @Override
    public int act(State state, int history, Round round) {
        return settings.exploration()
                .act(behaviour, state, history, round, requireNonNull(task).actions());
    }

    @Override
    public void observe(State state, int history, int action, long acks) {
        requireNonNull(buffer).add(new Sample(state, history, action, acks));
    }

    @Override
    public double learn(Round round) {
        Replay replay = Replay.cautious(requireNonNull(task).experience(), settings.pessimism());
        List<ActionMenu> menus = menus(replay);
        Sampler sampler = new Sampler(task, settings, requireNonNull(buffer), replay, menus, round.random());
        requireNonNull(learner).price(round.multipliers());
        long updates = Math.max(1, settings.totalUpdates(task) / (task.rounds() + WARM_UP - 1))
                * (round.index() == 0 ? WARM_UP : 1);
        double highestRate = settings.learningRate() * (1 - (1 - FINAL_RATE_SHARE) * round.progress());
        double loss = 0;
        for (long update = 0; update < updates && Double.isFinite(loss); update++) {
            // The rate falls within each round, so that the round's candidate is taken from a network at rest.
            loss += learner.update(sampler, menus, highestRate * (1 - (double) update / updates)) / updates;
        }
        greedy = freeze(learner.policy(menus));
        return loss;
    }

    private List<ActionMenu> menus(Replay replay) {
        return ActionMenus.of(requireNonNull(task), requireNonNull(learner).head(), replay, settings.factored());
    }

    private Policy freeze(Policy network) {
        Task known = requireNonNull(task);
        return known.problem().stateCount() * known.history().size() <= TABULATED_STATES
                ? TablePolicy.of(known.problem(), known.history(), network)
                : network;
    }

    @Override
    public Policy greedyPolicy() {
        return greedy;
    }

    @Override
    public void save(DataOutput out) throws IOException {
        requireNonNull(learner).save(out);
        requireNonNull(buffer).save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        requireNonNull(learner).restore(in);
        requireNonNull(buffer).restore(in);
    }

    @Override
    public void close() {
        if (learner != null) {
            learner.close();
        }
    }
}

package org.nomarl.models.internal.play;

import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Interruption;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;

/** Plays whole episodes of an environment, side by side where it can be batched. */
public final class Episodes {
    /** Observes every slot of every lane. A lane is one of the episodes that run side by side. */
    public interface Watcher {
        void see(Slot slot);
    }

    /** Chooses the actions of episodes that run side by side, and may observe the results. */
    public interface Player extends Watcher {
        default void begin(int lanes) {}

        JointAction[] act(State[] states, int[] histories);

        @Override
        default void see(Slot slot) {}
    }

    private record OneAtATime(Environment environment) implements BatchedEnvironment {
        @Override
        public State[] reset(int lanes) {
            return new State[] {environment.reset()};
        }

        @Override
        public Step[] step(int[] actions) {
            return new Step[] {environment.step(actions[0])};
        }

        @Override
        public Step[] step(JointAction[] actions) {
            return new Step[] {environment.step(actions[0])};
        }
    }

    private final Problem problem;
    private final History history;
    private final BatchedEnvironment environment;
    private final int mostLanes;
    private final UniformRandomProvider rounding;

    /** Restarts the environment's random stream from the seed. */
    public Episodes(Environment environment, History history, int mostLanes, long seed) {
        problem = environment.problem();
        this.history = history;
        Optional<BatchedEnvironment> batched = mostLanes > 1 ? environment.batched(seed) : Optional.empty();
        if (batched.isEmpty()) {
            environment.reset(seed);
        }
        this.environment = batched.orElse(new OneAtATime(environment));
        this.mostLanes = batched.isPresent() ? mostLanes : 1;
        rounding = Seeds.stream(seed, 1);
    }

    public Episodes(BatchedEnvironment environment, Problem problem, History history, int mostLanes) {
        this.environment = environment;
        this.problem = problem;
        this.history = history;
        this.mostLanes = mostLanes;
        rounding = Seeds.stream(0);
    }

    public Tally play(long episodes, Player player) {
        Tally tally = new Tally(problem);
        for (long waves = (episodes + mostLanes - 1) / mostLanes; waves > 0; waves--) {
            playWave((int) ((episodes - tally.episodes() + waves - 1) / waves), player, tally);
        }
        return tally;
    }

    private void playWave(int lanes, Player player, Tally tally) {
        Interruption.check();
        int limits = problem.limits().size();
        boolean weighted = problem.isWeighted();
        State[] states = environment.reset(lanes).clone();
        int[] histories = new int[lanes];
        double[] rewards = new double[lanes];
        double[] packets = new double[lanes];
        UnservedMessages unserved = new UnservedMessages(problem, lanes, tally);
        double[] costs = new double[lanes * limits];
        checkShape(states[0], problem.slots());
        player.begin(lanes);
        for (int slotsLeft = problem.slots(); slotsLeft > 0; slotsLeft--) {
            JointAction[] actions = player.act(states, histories);
            Step[] steps = environment.step(actions);
            for (int lane = 0; lane < lanes; lane++) {
                Step step = steps[lane];
                checkShape(step.state(), slotsLeft - 1);
                int nextHistory = history.next(histories[lane], states[lane], actions[lane], step);
                player.see(new Slot(
                        lane,
                        states[lane],
                        histories[lane],
                        actions[lane],
                        step.reward(),
                        step.costs(),
                        step.acks(),
                        step.state(),
                        nextHistory));
                rewards[lane] += step.reward();
                packets[lane] += weighted ? actions[lane].reward(step.acks()) : 0;
                unserved.see(lane, states[lane], actions[lane]);
                tally.addUsage(actions[lane], step.acks());
                for (int limit = 0; limit < limits; limit++) {
                    costs[lane * limits + limit] += step.costs()[limit];
                }
                states[lane] = step.state();
                histories[lane] = nextHistory;
            }
        }
        for (int lane = 0; lane < lanes; lane++) {
            if (!Double.isFinite(rewards[lane])) {
                throw new InvalidInputException("the environment gave a reward of " + rewards[lane]);
            }
            tally.addThroughput(packets[lane]);
            int first = lane * limits;
            tally.add(rewards[lane], limit -> checked(problem.limits().get(limit), costs[first + limit]));
        }
    }

    private void checkShape(State state, int slotsLeft) {
        if (state.slotsLeft() != slotsLeft
                || state.featureCount() != problem.features().size()) {
            throw new InvalidInputException("the environment showed " + state + ", where its problem has " + slotsLeft
                    + " slots left and " + problem.features().size() + " features; check it with EnvironmentContract");
        }
    }

    /** Checks a cost. Rounding a fractional outage at random keeps its mean and lets binomial bounds hold. */
    private double checked(Limit limit, double cost) {
        if (!(cost >= 0 && cost <= 1 + 1e-9)) {
            throw new InvalidInputException("the environment charged a user " + Numbers.brief(cost)
                    + " in one episode; a limit is a probability, so an episode's cost must be between 0 and 1");
        }
        return cost >= 1
                ? 1
                : !limit.profile().confidenceBound().needsEvents()
                        ? cost
                        : cost > 0 && rounding.nextDouble() < cost ? 1 : 0;
    }
}

package org.nomarl.agents;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.Policy;

/**
 * A learner that maximises the Lagrangian for the multipliers it is given. The trainer moves the multipliers, keeps
 * candidates and confirms the result. This interface hears acknowledgements; a {@link TransitionAgent} learns from rewards.
 *
 * <p>After {@link #start}, each round is {@link #beginRound}, some episodes of {@link #act} and {@link #observe}, then
 * {@link #learn} and {@link #greedyPolicy}.
 */
public interface Agent extends AutoCloseable {
    void start(Task task);

    default void beginRound(Round round) {}

    /** The action to play while learning, exploration included. */
    int act(State state, int history, Round round);

    /**
     * What the trainer calls: the actions of the episodes that run side by side. To use several subchannels, override it and
     * return a {@link org.nomarl.models.JointPolicy} as the greedy one; {@link #act} gives one transmission and leaves the others idle.
     */
    default JointAction[] choose(Problem problem, State[] states, int[] histories, Round round) {
        return IntStream.range(0, states.length)
                .mapToObj(lane -> problem.action(act(states[lane], histories[lane], round)))
                .toArray(JointAction[]::new);
    }

    /** Called for each transmission. Bit {@code u} of {@code acks} is set when user {@code u} acknowledged. */
    default void observe(State state, int history, int action, long acks) {}

    /** Ends a round and returns its loss. A loss that is not finite stops the run. */
    double learn(Round round);

    /** The best policy so far, as a snapshot that later learning does not change. */
    Policy greedyPolicy();

    /** Writes all that one round hands to the next. An agent that writes nothing is restarted, not resumed. */
    default void save(DataOutput out) throws IOException {}

    /** Reads what {@link #save} wrote, after {@link #start}. */
    default void restore(DataInput in) throws IOException {}

    @Override
    default void close() {}
}

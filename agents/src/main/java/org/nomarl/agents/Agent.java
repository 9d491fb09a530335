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
 * A learner that maximises the Lagrangian for given multipliers. The trainer updates the multipliers and confirms the
 * result. An {@code Agent} observes acknowledgements; a {@link TransitionAgent} observes rewards and costs.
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
     * Chooses an action for each parallel episode. By default {@link #act} fills one subchannel and the others stay
     * idle. To use several, override this method and make the greedy policy a {@link org.nomarl.models.JointPolicy}.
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

    /** Writes the state that carries over between rounds. An agent that writes nothing is restarted, not resumed. */
    default void save(DataOutput out) throws IOException {}

    /** Reads what {@link #save} wrote, after {@link #start}. */
    default void restore(DataInput in) throws IOException {}

    @Override
    default void close() {}
}

package org.nomarl.agents;

import java.util.List;
import org.nomarl.env.State;

/**
 * One slot's transition. It holds the reward and the costs apart, so it stays valid when the multipliers change.
 *
 * @param lane the index of its episode among those that run in parallel
 * @param action the action's number, or -1 if the action had several transmissions or none
 * @param transmissions the numbers of all transmissions in the action
 * @param reward the environment's reward, before {@link Round#lagrangian()} subtracts the priced costs
 * @param acks bit {@code u} is set when user {@code u} acknowledged; always 0 in a model-free run
 */
public record Transition(
        int lane,
        State state,
        int history,
        int action,
        double reward,
        double[] costs,
        long acks,
        State next,
        int nextHistory,
        List<Integer> transmissions) {
    /** A slot with one transmission. */
    public Transition(
            int lane,
            State state,
            int history,
            int action,
            double reward,
            double[] costs,
            long acks,
            State next,
            int nextHistory) {
        this(lane, state, history, action, reward, costs, acks, next, nextHistory, List.of(action));
    }

    /** Whether the episode ended here. */
    public boolean terminated() {
        return next.slotsLeft() == 0;
    }
}

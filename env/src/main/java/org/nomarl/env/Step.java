package org.nomarl.env;

/**
 * The outcome of one slot.
 *
 *
 * @param state the state after the slot
 * @param acks bit {@code u} is set when user {@code u} acknowledged
 * @param reward packets delivered to throughput users, unless a wrapper changes it
 * @param costs per limit; an outage's is 1 in the last slot if the user has packets left, else 0
 * @param terminated the deadline has come
 * @param truncated the episode was cut off before its deadline
 */
public record Step(State state, long acks, double reward, double[] costs, boolean terminated, boolean truncated) {
    /** The step that these acknowledgements cause. Its state has no features. */
    public static Step of(Problem problem, State from, JointAction action, long acks) {
        State next = problem.next(from, action, acks);
        // A placement lasts the whole episode, so the previous state's features also give the zones.
        State placed = next.slotsLeft() == 0 ? next.withFeatures(from.features()) : next;
        return new Step(
                next, acks, action.reward(acks), problem.costs(action, acks, placed), next.slotsLeft() == 0, false);
    }

    public static Step of(Problem problem, State from, int action, long acks) {
        return of(problem, from, problem.action(action), acks);
    }

    public Step withReward(double changed) {
        return new Step(state, acks, changed, costs, terminated, truncated);
    }

    /** The same step, showing these features with the next state. */
    public Step withFeatures(double... features) {
        return new Step(state.withFeatures(features), acks, reward, costs, terminated, truncated);
    }
}

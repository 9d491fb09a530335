package org.nomarl.env;

/**
 * The outcome of one slot.
 *
 *
 * @param state the state after the slot
 * @param acks bit {@code u} is set when user {@code u} acknowledged
 * @param reward the slot's part of the objective; without weights, the packets delivered to throughput users
 * @param costs per limit; a single message's is 1 in the last slot if it has packets left, else 0
 * @param terminated the deadline has come
 * @param truncated the episode was cut off before its deadline
 */
public record Step(State state, long acks, double reward, double[] costs, boolean terminated, boolean truncated) {
    /** The step that these acknowledgements cause, in a problem without traffic. Its state has no features. */
    public static Step of(Problem problem, State from, JointAction action, long acks) {
        return of(problem, from, action, acks, problem.withoutTraffic());
    }

    /** The same with traffic: {@code arrived} has, by reliable user, the packets that arrive as the next slot begins. */
    public static Step of(Problem problem, State from, JointAction action, long acks, int[] arrived) {
        State next = problem.next(from, action, acks, arrived);
        if (problem.evolving().isEmpty()) {
            // The next state is then the afterstate, so it is worked out only once. A placement lasts the episode.
            State placed = next.slotsLeft() == 0 ? next.withFeatures(from.features()) : next;
            return new Step(
                    next,
                    acks,
                    action.weightedReward(acks),
                    problem.costs(action, acks, placed),
                    next.slotsLeft() == 0,
                    false);
        }
        return new Step(
                next,
                acks,
                problem.reward(from, action, acks),
                problem.costs(from, action, acks),
                next.slotsLeft() == 0,
                false);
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

package org.nomarl.env.internal;

/**
 * The Markov process of one user whose packets can wait: its finite states, numbered from 0, and how a delivery changes
 * them. Simulators, solvers and learners all take a user's dynamics from here.
 *
 * <p>State 0 is the one in which nothing waits. A delivery is deterministic once the acknowledgement is known, so its
 * marginal value is the difference between the values of two states.
 */
public interface UserProcess {
    /** Its index among the problem's processes, and in a joint state. */
    int index();

    /** The user's index in the scenario, from 0. */
    int user();

    /** The most packets that can wait at once. */
    int packets();

    /** The most packets that one slot can carry to the user. */
    int maxRate();

    /** A copy with this {@link #maxRate}, for when the highest rates are not on offer. */
    UserProcess withMaxRate(int rate);

    int states();

    /** The state before the first slot, which must be the only live state there. */
    int start();

    /** The state after the user acknowledges {@code packets} packets. */
    int afterDelivery(int state, int packets);

    /** {@link #afterDelivery} in place, for a batch of episodes. Both arrays are {@code [lane]}. */
    void deliver(int[] states, int[] packets);

    /** What it costs to end the episode in this state, from 0 to 1. */
    double terminalCost(int state);

    /** The packets that wait in this state, which is how tables, logs and pictures show it. */
    int backlog(int state);

    /** The packets that the slots left could carry beyond those that wait; below 0 once a loss is certain. */
    long slack(int state, int slotsLeft);

    /** The slots that it takes to deliver all that waits, if none fails. */
    int slotsNeeded(int state);

    /** The lowest state that can be reached with {@code slotsLeft} of an episode's {@code slots} to go. */
    int lowestLive(int slotsLeft, int slots);

    /** The highest state that planning must distinguish. Higher states are equivalent, as their loss is certain. */
    int highestLive(int slotsLeft);

    /** Whether all that waits can still be delivered in time. */
    default boolean fits(int state, int slotsLeft) {
        return slack(state, slotsLeft) >= 0;
    }

    /** The number of states from {@link #lowestLive} to {@link #highestLive}. */
    default int liveStates(int slotsLeft, int slots) {
        return highestLive(slotsLeft) - lowestLive(slotsLeft, slots) + 1;
    }

    /** The most packets that this many slots can carry. */
    default long capacity(int slots) {
        return (long) maxRate() * slots;
    }
}

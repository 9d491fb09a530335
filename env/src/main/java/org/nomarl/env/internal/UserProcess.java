package org.nomarl.env.internal;

import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The Markov process of one reliable or status user, with finite states that are numbered from 0. Simulators, solvers
 * and learners all take a user's dynamics from here.
 *
 * <p>A slot has two halves. The first, {@link #afterDelivery}, is deterministic once the acknowledgement is known, so
 * a delivery's marginal value is the difference between the values of two afterstates. In the second, {@link
 * #advance}, overdue messages leave, new ones arrive and ages grow. In state 0 nothing waits.
 *
 * <p>An episode's cost is the sum of its slots' {@link #cost} and the {@link #terminalCost}, and lies between 0 and 1.
 */
public interface UserProcess {
    /** A waiting message: its packets left, and the slots in which it can still be served, counting this one. */
    record Waiting(int packets, int due) {}

    /** A whole number that is shown of a state beside its backlog, from 0 to {@code highest}. */
    record Detail(String name, int highest) {}

    /** Receives a possible next state. */
    interface Successors {
        void accept(int state, double probability);
    }

    /** Its index among the problem's processes, and in a joint state. */
    int index();

    /** The user's index in the scenario, from 0. */
    int user();

    /** The largest {@link #backlog}. */
    int packets();

    /** The most packets that one slot can carry to the user. */
    int maxRate();

    /** The process to plan with when no rate above this one is on offer. */
    default UserProcess withMaxRate(int rate) {
        return this;
    }

    int states();

    /** The afterstate from which the first slot {@link #advance advances}. */
    int start();

    /** The afterstate, once the user has acknowledged {@code packets} packets. */
    int afterDelivery(int state, int packets);

    /** {@link #afterDelivery} in place, for a batch of episodes. Both arrays are {@code [lane]}. */
    default void deliver(int[] states, int[] packets) {
        for (int lane = 0; lane < states.length; lane++) {
            states[lane] = afterDelivery(states[lane], packets[lane]);
        }
    }

    /** Whether anything happens in a slot's second half. If not, only the terminal cost is ever charged. */
    default boolean evolves() {
        return true;
    }

    /** The sizes, in packets, from which an arriving message's is drawn evenly; empty if nothing ever arrives. */
    default List<Integer> sizes() {
        return List.of();
    }

    /** The probability that a message arrives as the slot with {@code slotsLeft} to go begins. */
    default double arrivalProbability(int after, int slotsLeft) {
        return 0;
    }

    /** The state in the slot with {@code slotsLeft} to go, if a message of {@code arrived} packets begins it. */
    int advance(int after, int slotsLeft, int arrived);

    /** {@link #advance} in place, for a batch of episodes, with arrivals drawn from their law. */
    default void advance(int[] states, int slotsLeft, UniformRandomProvider random) {
        for (int lane = 0; lane < states.length; lane++) {
            states[lane] = advance(states[lane], slotsLeft, drawArrival(states[lane], slotsLeft, random));
        }
    }

    /** Draws the packets that arrive as the slot begins, or 0. */
    default int drawArrival(int after, int slotsLeft, UniformRandomProvider random) {
        double probability = arrivalProbability(after, slotsLeft);
        return probability > 0 && random.nextDouble() < probability ? sizes().get(random.nextInt(sizes().size())) : 0;
    }

    /** Visits the law of the state in the slot with {@code slotsLeft} to go. A state may be visited twice. */
    default void forEachNext(int after, int slotsLeft, Successors successors) {
        double probability = arrivalProbability(after, slotsLeft);
        if (probability < 1) {
            successors.accept(advance(after, slotsLeft, 0), 1 - probability);
        }
        for (int at = 0; probability > 0 && at < sizes().size(); at++) {
            successors.accept(advance(after, slotsLeft, sizes().get(at)), probability / sizes().size());
        }
    }

    /** The packets that arrived as this slot began, or 0. */
    default int arrived(int state, int slotsLeft) {
        return 0;
    }

    /** What planning charges for the afterstate of the slot with {@code slotsLeft} to go. */
    default double cost(int after, int slotsLeft) {
        return 0;
    }

    /** What an environment charges in that slot. Over an episode, it adds up to the same as {@link #cost}. */
    default double observedCost(int state, int after, int slotsLeft) {
        return cost(after, slotsLeft);
    }

    /** What it costs to end the episode in this state. */
    default double terminalCost(int state) {
        return 0;
    }

    /** The slot's part of the objective. Its mean over an episode is {@code rewardAtNoCost − penalty · cost}. */
    default double reward(int state, int after) {
        return 0;
    }

    default double rewardAtNoCost() {
        return 0;
    }

    /** The objective that a unit of cost loses. Planning treats it as a fixed multiplier. */
    default double penalty() {
        return 0;
    }

    /** The outage, or the mean age, per unit of mean cost. */
    default double valuePerCost() {
        return 1;
    }

    /** The mean number of messages with a deadline in an episode. */
    default double meanMessages() {
        return 0;
    }

    /** The slots for which a message waits at most, in an episode of {@code slots}. */
    default int deadline(int slots) {
        return slots;
    }

    /** The messages that wait, oldest first. */
    default List<Waiting> waiting(int state, int slotsLeft) {
        return List.of();
    }

    /** The packets that wait in this state, or its age. Tables, observations and pictures show this first. */
    int backlog(int state);

    /** The name under which {@link #backlog} is shown. */
    default String column() {
        return "backlog_" + (user() + 1);
    }

    /** The names and ranges of what else is shown of a state, so that the observation is a Markov state. */
    default List<Detail> details() {
        return List.of();
    }

    /** The values of the {@link #details()}. */
    default int[] details(int state, int slotsLeft) {
        return ArrayUtils.EMPTY_INT_ARRAY;
    }

    /** Whether the slot and the backlog alone leave the state in doubt. */
    default boolean needsDetails() {
        return false;
    }

    /** The state that is shown so, or -1 if there is none. The details may be empty where they are not needed. */
    int stateShownAs(int slotsLeft, int backlog, int[] details);

    /** The packets that the slots could carry in time, beyond those that wait; below 0 once a loss is certain. */
    long slack(int state, int slotsLeft);

    /** The slots that it takes to deliver all that waits, if none fails. */
    default int slotsNeeded(int state) {
        return backlog(state) == 0 ? 0 : (backlog(state) - 1) / Math.max(1, maxRate()) + 1;
    }

    /** The lowest state or afterstate that can be reached with {@code slotsLeft} of {@code slots} to go. */
    default int lowestLive(int slotsLeft, int slots) {
        return 0;
    }

    /** The highest state or afterstate that planning must distinguish. Any higher one is equivalent to it. */
    int highestLive(int slotsLeft);

    /** Draws a state that can occur in this slot, for a model-based learner to replay from. */
    int anyState(int slotsLeft, int slots, UniformRandomProvider random);

    /** Whether the terminal cost can still be avoided. */
    default boolean fits(int state, int slotsLeft) {
        return true;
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

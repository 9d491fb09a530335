package org.nomarl.env;

import org.nomarl.env.internal.CostProfile;
import org.nomarl.env.internal.Numbers;

/**
 * A constraint of the constrained MDP: a bound on an episode's expected cost, with its own Lagrange multiplier.
 *
 * <p>An episode's cost sums {@link #ofSlot} over slots, {@link #ofSignal} over signals, {@link #atDeadline}, and what
 * the user's queue or age {@link #ofProcess charges} on the way. It
 * must lie between 0 and 1, so that one search and one certifier serve every kind of limit. Reports show it as a
 * {@link #value} in the limit's own unit.
 */
public interface Limit {
    /** Stands for no user, and for no zone. */
    int NONE = -1;

    enum Kind {
        OUTAGE,
        THROUGHPUT,
        ENERGY,
        AGE
    }

    Kind kind();

    /** The user that the limit concerns, or {@link #NONE}. Users and zones are numbered from 0. */
    default int user() {
        return NONE;
    }

    default int zone() {
        return NONE;
    }

    /** The largest mean cost that is allowed. */
    double bound();

    /** The limit as the scenario states it: a probability, packets, joules or slots. */
    double stated();

    /** What a unit of cost adds to the value; below 0 where the value must stay above the limit. */
    double valuePerCost();

    /** Converts a mean cost to the limit's own unit. */
    default double value(double cost) {
        return cost * valuePerCost();
    }

    /** The inverse of {@link #value}. */
    default double cost(double value) {
        return (value - value(0)) / valuePerCost();
    }

    /** The fraction of the limit that a mean cost uses; above 1 if the limit is broken. */
    default double use(double cost) {
        return cost == 0 ? 0 : value(cost) / stated();
    }

    /** The part of a slot's cost that does not depend on what is sent. */
    default double ofSlot() {
        return 0;
    }

    /** What sending this signal adds to the slot's cost. */
    default double ofSignal(Signal signal, boolean acknowledged) {
        return 0;
    }

    /** The expected cost of a signal with the error probability {@code miss}. */
    default double ofSignal(Signal signal, double miss) {
        return miss * ofSignal(signal, false) + (1 - miss) * ofSignal(signal, true);
    }

    /** The terminal cost. It may depend on which backlogs are empty, but not on the sizes of the others. */
    default double atDeadline(State end) {
        return 0;
    }

    /** The cost of this user's outage in an episode with the features of {@code shown}. */
    default double ofOutage(int user, State shown) {
        return 0;
    }

    /** The share, 0 or 1, of the cost of this user's process that counts here, given the features of {@code shown}. */
    default double ofProcess(int user, State shown) {
        return ofOutage(user, shown);
    }

    /** False for the entry of a user who has only a weight. It measures that user's cost, and always holds. */
    default boolean isStated() {
        return true;
    }

    /** Whether an episode's cost is always 0 or 1, so that binomial confidence bounds apply. */
    default boolean countsEvents() {
        return kind() == Kind.OUTAGE;
    }

    /** The variance to expect of an episode's cost, given its mean. It plans trials, and no claim rests on it. */
    default double usualVariance(double cost) {
        return cost * (1 - cost);
    }

    /** What solvers and learners need to know of the cost. Its type is internal, and may change. */
    default CostProfile profile() {
        return countsEvents() ? CostProfile.FAILURE : CostProfile.linear(0, 0);
    }

    /** The limit in tables, such as "0.01" or "at least 11 packets". */
    default String statedText() {
        return Numbers.exact(stated());
    }

    /** Its name on a chart's axis: a user's number, with its zone or kind where that is needed. */
    default String briefName() {
        return (user() + 1) + (zone() == NONE ? "" : ", zone " + (zone() + 1));
    }

    /** Whether this signal's acknowledgement, in this state, can change the cost. */
    default boolean dependsOn(State state, Signal signal) {
        return ofSignal(signal, true) != ofSignal(signal, false);
    }

    /** The factor by which cost shaping scales the terminal cost: smaller the less of a payload is left. */
    default double grade(State end) {
        return 1;
    }

    /** Whether the cost is always 0, so that nothing needs confirming. */
    default boolean isVoid() {
        return false;
    }

    /** The value's name in messages, such as "user 3's outage". */
    String name();

    /** The name of the value's column, such as {@code outage_3}. */
    String column();
}

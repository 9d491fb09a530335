package org.nomarl.env;

import org.nomarl.env.internal.CostProfile;
import org.nomarl.env.internal.Numbers;

/**
 * A cost with a bound on its mean over episodes. Each limit of a problem has a multiplier of its own.
 *
 * <p>An episode's cost is {@link #ofSlot} for each slot, {@link #ofSignal} for all that it sends, and {@link #atDeadline}.
 * It must lie between 0 and 1, which is what lets one search and one confirmation serve every kind. People read it as
 * a {@link #value} in the limit's own unit.
 */
public interface Limit {
    /** Stands for no user, and for no zone. */
    int NONE = -1;

    enum Kind {
        OUTAGE,
        THROUGHPUT,
        ENERGY
    }

    Kind kind();

    /** From 0, as is the zone. */
    default int user() {
        return NONE;
    }

    default int zone() {
        return NONE;
    }

    /** The most mean cost. */
    double bound();

    /** The limit as the scenario states it: a probability, packets or joules. */
    double stated();

    /** What a unit of cost adds to the value; below 0 where the value must stay above the limit. */
    double valuePerCost();

    /** The value of a mean cost. */
    default double value(double cost) {
        return cost * valuePerCost();
    }

    /** The mean cost of a value. */
    default double cost(double value) {
        return (value - value(0)) / valuePerCost();
    }

    /** How much of the limit a mean cost takes up; above 1 where it breaks it. */
    default double use(double cost) {
        return cost == 0 ? 0 : value(cost) / stated();
    }

    /** What every slot costs before its signals count. */
    default double ofSlot() {
        return 0;
    }

    /** What sending this signal adds to that. */
    default double ofSignal(Signal signal, boolean acknowledged) {
        return 0;
    }

    /** The same on average, where the signal is missed with this chance. */
    default double ofSignal(Signal signal, double miss) {
        return miss * ofSignal(signal, false) + (1 - miss) * ofSignal(signal, true);
    }

    /** What ending in this state costs. It may ask which backlogs are empty, but not how large the others are. */
    default double atDeadline(State end) {
        return 0;
    }

    /** What missing the user's payload would cost in an episode that shows this. */
    default double ofOutage(int user, State shown) {
        return 0;
    }

    /** Whether an episode's cost is always 0 or 1, so that bounds on counts apply. */
    default boolean countsEvents() {
        return kind() == Kind.OUTAGE;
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

    /** Whether the fate of this signal, sent in this state, can change the cost. */
    default boolean dependsOn(State state, Signal signal) {
        return ofSignal(signal, true) != ofSignal(signal, false);
    }

    /** The share of the cost at the deadline that a graded cost charges: less, the nearer the episode came. */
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

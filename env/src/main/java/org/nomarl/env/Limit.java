package org.nomarl.env;

/**
 * A cost with a bound on its mean over episodes. Each limit of a problem has a multiplier of its own.
 *
 * <p>An episode's cost is the sum of {@link #ofSignal} over all that it sends, plus {@link #atDeadline}. It must lie
 * between 0 and 1, which is what lets one confidence bound serve every kind.
 */
public interface Limit {
    double bound();

    /** What sending this signal costs. */
    default double ofSignal(Signal signal, boolean acknowledged) {
        return 0;
    }

    /** What ending in this state costs. It may ask which backlogs are empty, but not how large the others are. */
    default double atDeadline(State end) {
        return 0;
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

    /** The cost's name in messages, such as "user 3's outage". */
    String name();

    /** What follows {@code outage_} and {@code lambda_} in the names of its columns. */
    String columnSuffix();
}

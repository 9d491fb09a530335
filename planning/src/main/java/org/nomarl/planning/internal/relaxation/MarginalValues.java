package org.nomarl.planning.internal.relaxation;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Marginal values from a learner, in place of backward induction. It trains at the congestion margins below. */
public interface MarginalValues {
    double LATE_PREMIUM = 0.03;
    double BLOCKING_PROBABILITY = 0.04;

    /** A state of reliable user {@code payload}, with the price scale {@code priceScale} and an outage's cost in packets. */
    record UserState(int payload, int slotsLeft, int context, int backlog, double priceScale, double outageCost) {}

    /** For each state, a successful delivery's marginal value as a function of its rate. Must be thread-safe. */
    List<IntToDoubleFunction> of(List<UserState> places);
}

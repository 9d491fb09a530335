package org.nomarl.planning.internal.relaxation;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Marginal values from a learner, in place of backward induction. */
public interface MarginalValues {
    /** A network cannot be trained again for each {@link CongestionMargins} that the search tries, so it learns at these fixed ones. */
    double LATE_PREMIUM = 0.03;

    double BLOCKING_PROBABILITY = 0.04;

    /** A state of the process with index {@code payload}, with a price scale and an outage's cost in packets. */
    record UserState(int payload, int slotsLeft, int context, int backlog, double priceScale, double outageCost) {}

    /** For each state, V(b) − V(b′) by rate, given success; the caller multiplies by its probability. Must be thread-safe. */
    List<IntToDoubleFunction> of(List<UserState> states);
}

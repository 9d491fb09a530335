package org.nomarl.planning.internal.relaxation;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Where a plan's worths come from, if not from each user's backward pass. They were learned under {@link #LATE_PREMIUM} and {@link #BLOCKING_PROBABILITY}. */
public interface MarginalValues {
    double LATE_PREMIUM = 0.03;
    double BLOCKING_PROBABILITY = 0.04;

    /** One of a user's states, at a level of the prices and a cost of its outage. */
    record Place(int payload, int slotsLeft, int context, int backlog, double level, double outageCost) {}

    /** For each place, by rate, what a delivery is worth. It may be asked from several threads. */
    List<IntToDoubleFunction> of(List<Place> places);
}

package org.nomarl.planning.internal.priced;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Where a plan's worths come from, if not from each user's backward pass. They were learned under {@link #DEARER} and {@link #BLOCKED}. */
public interface Worths {
    double DEARER = 0.03;
    double BLOCKED = 0.04;

    /** One of a user's states, at a level of the prices and a cost of its outage. */
    record Place(int payload, int slotsLeft, int context, int backlog, double level, double outageCost) {}

    /** For each place, by rate, what a delivery is worth. It may be asked from several threads. */
    List<IntToDoubleFunction> of(List<Place> places);
}

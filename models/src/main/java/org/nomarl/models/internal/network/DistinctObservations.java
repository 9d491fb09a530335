package org.nomarl.models.internal.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Deduplicates a batch of observations. Episodes often share states, so the network evaluates far fewer rows. */
public final class DistinctObservations {
    private final Map<Observation, Integer> rows;
    private final List<Observation> distinct;

    public DistinctObservations(int expected) {
        rows = new HashMap<>(2 * expected);
        distinct = new ArrayList<>(expected);
    }

    /** Adds the observation unless it is already there, and returns its row. */
    public int add(Observation observation) {
        Integer known = rows.putIfAbsent(observation, distinct.size());
        if (known != null) {
            return known;
        }
        distinct.add(observation);
        return distinct.size() - 1;
    }

    public List<Observation> list() {
        return distinct;
    }
}

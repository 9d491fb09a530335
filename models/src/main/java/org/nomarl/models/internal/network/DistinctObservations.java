package org.nomarl.models.internal.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The observations of a batch, each once. Episodes keep meeting in the same states, so a network has far less to do. */
public final class DistinctObservations {
    private final Map<Observation, Integer> rows;
    private final List<Observation> distinct;

    /** It has room for so many before it must grow. */
    public DistinctObservations(int expected) {
        rows = new HashMap<>(2 * expected);
        distinct = new ArrayList<>(expected);
    }

    /** Returns its row. */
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

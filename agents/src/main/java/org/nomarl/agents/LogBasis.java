package org.nomarl.agents;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a result from a log rests on.
 *
 * @param assumption one line on what the log cannot show by itself
 * @param slotsNeeded by action, the further slots that would shrink a costly margin; empty where it is not costly
 */
public record LogBasis(String assumption, Map<Integer, Long> slotsNeeded) {
    public LogBasis {
        slotsNeeded = Collections.unmodifiableMap(new TreeMap<>(slotsNeeded));
    }
}

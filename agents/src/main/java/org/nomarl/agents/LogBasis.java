package org.nomarl.agents;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The assumption and the data behind a result that was learned offline, from a log.
 *
 * @param assumption one line that states what is assumed because the log cannot show it
 * @param slotsNeeded by action, the further slots to log to shrink a costly safety margin; empty if none is costly
 */
public record LogBasis(String assumption, Map<Integer, Long> slotsNeeded) {
    public LogBasis {
        slotsNeeded = Collections.unmodifiableMap(new TreeMap<>(slotsNeeded));
    }
}

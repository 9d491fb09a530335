package org.nomarl.agents.internal.modelbased;

/**
 * Whether an interval of a continuous feature keeps its own error probability, or takes the worst or best nearby. Its
 * own is biased if actions followed the feature within it, but its neighbours bracket any monotone probability.
 */
public enum Leaning {
    NONE,
    WORST,
    BEST
}

package org.nomarl.agents.internal.modelbased;

/**
 * Which record stands for an interval of a continuous feature. Where actions were chosen by the feature's value within it, its own
 * record misleads. Its chance then lies between those of the intervals next door, if it changes steadily with the feature.
 */
public enum Leaning {
    NONE,
    WORST,
    BEST
}

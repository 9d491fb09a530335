package org.nomarl.experiments;

/**
 * How soon a policy completes messages, and how fresh it keeps updates.
 *
 * @param exact whether the figures are exact, and not simulated
 * @param latency {@code [reliable user][ℓ − 1]}, the share of its messages that are complete within ℓ slots, up to its
 *     deadline. The last entry is 1 less its outage.
 * @param agesBySlot {@code [status user][slot − 1]}, its mean age in each slot
 */
public record Timing(boolean exact, double[][] latency, double[][] agesBySlot) {}

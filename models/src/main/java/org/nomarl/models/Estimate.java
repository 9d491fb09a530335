package org.nomarl.models;

import java.util.List;

/**
 * A score from samples, with confidence intervals.
 *
 * @param throughputInterval the lower and the upper end
 * @param outageIntervals the same for each reliable user
 */
public record Estimate(Score score, double[] throughputInterval, List<double[]> outageIntervals) {}

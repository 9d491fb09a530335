package org.nomarl.agents;

import org.nomarl.models.Score;

/**
 * One round of a learning curve.
 *
 * @param steps the slots simulated so far; offline, the round's number
 * @param estimate the learner's own estimate of its greedy policy's score
 * @param searching false in the closing rounds, which follow the multiplier search to add safer and bolder candidates
 */
public record CurvePoint(long steps, Score estimate, double[] multipliers, double loss, boolean searching) {}

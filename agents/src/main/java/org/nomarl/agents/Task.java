package org.nomarl.agents;

import org.nomarl.env.Problem;
import org.nomarl.models.History;

/**
 * Everything that an agent is told before training starts.
 *
 * @param actions the numbers of the actions that the exploration phase has not pruned, in ascending order
 * @param experience the counts of all acknowledgements so far, which the trainer keeps up to date
 * @param steps the run's whole budget, or the length of its log, in slots
 * @param rounds how many rounds there will be
 */
public record Task(
        Problem problem, History history, int[] actions, Experience experience, long seed, long steps, int rounds) {}

package org.nomarl.agents;

import org.nomarl.env.Problem;
import org.nomarl.models.History;

/**
 * All that an agent is told.
 *
 * @param actions the actions still worth trying, in ascending order
 * @param experience every acknowledgement so far; the trainer keeps it up to date
 * @param steps the run's whole budget, or the length of its log
 * @param rounds how many rounds there will be
 */
public record Task(
        Problem problem, History history, int[] actions, Experience experience, long seed, long steps, int rounds) {}

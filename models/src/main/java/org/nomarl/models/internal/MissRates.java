package org.nomarl.models.internal;

/** How often a transmission goes unacknowledged: true probabilities for the solver, own counts for a learner. */
@FunctionalInterface
public interface MissRates {
    double of(int history, int action, int position);
}

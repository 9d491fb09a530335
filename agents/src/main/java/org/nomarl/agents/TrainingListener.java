package org.nomarl.agents;

import org.nomarl.models.Mixture;

/** Receives progress, warnings and each round's result during training. */
public interface TrainingListener {
    /** The share of the work that is done, from 0 to 1. */
    default void progress(double share) {}

    default void warning(String message) {}

    /** A round of online training has ended with this greedy policy. */
    default void round(CurvePoint point, Mixture greedy) {}

    static TrainingListener silent() {
        return new TrainingListener() {};
    }
}

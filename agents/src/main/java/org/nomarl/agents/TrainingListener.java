package org.nomarl.agents;

/** Hears from a run while it goes. */
public interface TrainingListener {
    /** The share of the work that is done, from 0 to 1. */
    default void progress(double share) {}

    default void warning(String message) {}

    static TrainingListener silent() {
        return new TrainingListener() {};
    }
}

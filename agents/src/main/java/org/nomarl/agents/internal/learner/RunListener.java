package org.nomarl.agents.internal.learner;

import org.nomarl.models.Mixture;

/** Receives progress, warnings and each round's result during a run. */
public interface RunListener {
    void progress(double share);

    void warning(String message);

    void round(RoundRecord point, Mixture greedy);
}

package org.nomarl.agents.internal.learner;

import org.nomarl.models.Mixture;

/** Hears from a run while it goes. */
public interface RunListener {
    void progress(double share);

    void warning(String message);

    void round(RoundRecord point, Mixture greedy);
}

package org.nomarl.agents.internal.experience;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.BatchedEnvironment;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;

/** What a run has heard, in a form that any state can replay. */
public interface SharedExperience {
    void add(State state, int history, int action, Step step);

    /** The policy's score if slots went on as they have; a thorough estimate takes longer where states are many. */
    Score estimate(Policy policy, boolean thorough);

    /** Episodes made of the slots heard so far, which cost no steps. */
    BatchedEnvironment replay(UniformRandomProvider random);
}

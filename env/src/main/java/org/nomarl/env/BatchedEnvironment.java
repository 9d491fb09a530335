package org.nomarl.env;

import java.util.Arrays;

/** Episodes that are played side by side, a slot at a time. A lane is one of them. */
public interface BatchedEnvironment {
    /** Begins this many independent episodes, continuing the random stream, and returns their first states. */
    State[] reset(int lanes);

    /** Plays one slot, with one action per lane. */
    Step[] step(int[] actions);

    /** Plays one slot, with one joint action per lane. An environment with several subchannels overrides it. */
    default Step[] step(JointAction[] actions) {
        return step(Arrays.stream(actions).mapToInt(JointAction::number).toArray());
    }
}

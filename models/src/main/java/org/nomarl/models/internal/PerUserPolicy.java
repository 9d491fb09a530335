package org.nomarl.models.internal;

import org.nomarl.env.Problem;
import org.nomarl.models.Policy;

/** A policy that is made of one part for each user, so that it can be played for other users who are like its own. */
public interface PerUserPolicy extends Policy {
    /** The same for another problem, in which user {@code u} is treated as this policy's user {@code like[u]}. */
    Policy forUsers(Problem other, int[] like);

    /** False for a wrapper around a policy that has no such parts. */
    default boolean canBeRecast() {
        return true;
    }
}

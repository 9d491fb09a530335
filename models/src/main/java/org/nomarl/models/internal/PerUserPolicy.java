package org.nomarl.models.internal;

import org.nomarl.env.Problem;
import org.nomarl.models.Policy;

/** A policy with one part for each user, so that it can be transferred to a problem with similar users. */
public interface PerUserPolicy extends Policy {
    /** This policy for another problem, whose user {@code u} is treated as this policy's {@code like[u]}. */
    Policy forUsers(Problem other, int[] like);

    /** Whether {@link #forUsers} works; false for a wrapper around a policy without per-user parts. */
    default boolean isTransferable() {
        return true;
    }
}

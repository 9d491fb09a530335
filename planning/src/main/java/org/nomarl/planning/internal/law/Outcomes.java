package org.nomarl.planning.internal.law;

import org.nomarl.env.JointAction;

/**
 * What can come of an action. The three arrays run over its outcomes, which tell apart only what bears on the future.
 *
 * @param means its reward, and then its cost under each limit
 * @param movedUsers as bits, the users whose next context is part of an outcome; the others' moves are independent of it
 * @param patterns the acknowledged signals
 * @param shifts how far those users' moves take the joint context
 */
public record Outcomes(
        JointAction action, double[] means, long movedUsers, int[] patterns, int[] shifts, double[] chances) {}

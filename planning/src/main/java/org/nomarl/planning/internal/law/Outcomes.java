package org.nomarl.planning.internal.law;

/**
 * What an action can do to the future. The three arrays run over its outcomes, which tell apart only what bears on that.
 *
 * @param movedUsers as bits, the users whose next context is part of an outcome; the others' moves are independent of it
 * @param patterns the acknowledged signals
 * @param shifts how far those users' moves take the joint context
 */
public record Outcomes(long movedUsers, int[] patterns, int[] shifts, double[] chances) {}

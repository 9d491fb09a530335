package org.nomarl.experiments.internal.bridge;

/** Whether a foreign function draws its actions at random, and how. */
public enum Draws {
    /** It has given the same answer whenever it was asked again. */
    NONE,

    FOR_EACH_ROW,

    /** One draw bears on all the rows of a call, as when a single coin decides whether a whole batch explores. */
    FOR_EACH_CALL
}

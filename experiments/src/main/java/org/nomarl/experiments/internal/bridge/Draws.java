package org.nomarl.experiments.internal.bridge;

/** Whether a foreign policy draws its actions at random, and how. */
public enum Draws {
    /** The policy has given the same action whenever a query was repeated. */
    NONE,

    FOR_EACH_ROW,

    /** One draw affects all the rows of a call, as when a single coin decides whether a whole batch explores. */
    FOR_EACH_CALL
}

package org.nomarl.env;

/**
 * Whether a learner may replay a slot from other states than its own. That is valid when acknowledgements do not
 * depend on slots or packets left, and the reward and costs are those of {@link Step#of}.
 */
public enum Sharing {
    VALID,
    INVALID,
    /** The learner tests it as it goes, and carries on as a black box if the test fails. */
    UNDECLARED
}

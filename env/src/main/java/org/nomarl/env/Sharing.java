package org.nomarl.env;

/**
 * Whether a model-based learner may reuse a slot's acknowledgements in other states. That is valid if they do not
 * depend on the slots or packets left, and the reward and costs are those of {@link Step#of}.
 */
public enum Sharing {
    VALID,
    INVALID,
    /** The learner tests the assumption as it goes, and continues model-free if the test fails. */
    UNDECLARED
}

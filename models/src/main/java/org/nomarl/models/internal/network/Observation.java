package org.nomarl.models.internal.network;

import org.nomarl.env.State;

/** All that a policy is shown. */
public record Observation(State state, int history) {}

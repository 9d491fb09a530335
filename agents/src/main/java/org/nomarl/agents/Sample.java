package org.nomarl.agents;

import org.nomarl.env.State;

/** One slot to learn from. It holds no multiplier, so it stays valid while they move. */
record Sample(State state, int history, int action, long acks) {}

package org.nomarl.agents.internal.deep;

import org.nomarl.env.State;

/** One slot to learn from. It holds no multiplier, so it stays valid while they move. */
record AckedSlot(State state, int history, int action, long acks) {}

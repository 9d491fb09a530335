/** Q-learning, DQN and PPO from rewards and costs alone. Each algorithm has its one update here. */
@NullMarked
package org.nomarl.agents.internal.modelfree;

import org.jspecify.annotations.NullMarked;

/** DQN, CQL and PPO. Each algorithm has a file for acting, one for its update and one for its settings. */
@NullMarked
package org.nomarl.agents.internal.deep;

import org.jspecify.annotations.NullMarked;

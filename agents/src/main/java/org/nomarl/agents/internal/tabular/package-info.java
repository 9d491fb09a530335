/** Q-learning and fitted Q-iteration. */
@NullMarked
package org.nomarl.agents.internal.tabular;

import org.jspecify.annotations.NullMarked;

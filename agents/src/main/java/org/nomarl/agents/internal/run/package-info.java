/** A training run: its level, budget, looks and checkpoints. */
@NullMarked
package org.nomarl.agents.internal.run;

import org.jspecify.annotations.NullMarked;

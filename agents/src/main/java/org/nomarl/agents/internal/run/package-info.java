/** A training run: its settings, budget, extensions and checkpoints. */
@NullMarked
package org.nomarl.agents.internal.run;

import org.jspecify.annotations.NullMarked;

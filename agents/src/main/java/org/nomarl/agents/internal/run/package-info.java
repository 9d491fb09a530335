/** A run's phases in order, with its budget, checkpoints and folder. */
@NullMarked
package org.nomarl.agents.internal.run;

import org.jspecify.annotations.NullMarked;

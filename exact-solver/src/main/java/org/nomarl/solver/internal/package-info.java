/** A scenario's channel as cells with true probabilities. */
@NullMarked
package org.nomarl.solver.internal;

import org.jspecify.annotations.NullMarked;

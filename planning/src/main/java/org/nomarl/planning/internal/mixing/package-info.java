/** Finds the best mixture of scored policies, by linear programming and column generation. */
@NullMarked
package org.nomarl.planning.internal.mixing;

import org.jspecify.annotations.NullMarked;

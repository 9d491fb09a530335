/** Methods that know the true channel: the optimum, upper bounds, exact scores and baseline schedulers. */
@NullMarked
package org.nomarl.solver;

import org.jspecify.annotations.NullMarked;

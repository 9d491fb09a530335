/** The exact side: the optimum, the paper's methods, baselines and exact scores. It knows the channel. */
@NullMarked
package org.nomarl.solver;

import org.jspecify.annotations.NullMarked;

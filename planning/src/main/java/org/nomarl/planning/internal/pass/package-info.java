/** Backward induction for optimal policies and a forward pass for scores, under a true or an estimated model. */
@NullMarked
package org.nomarl.planning.internal.pass;

import org.jspecify.annotations.NullMarked;

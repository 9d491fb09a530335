/** Schedulers that follow a rule, and know nothing of the fading law. */
@NullMarked
package org.nomarl.solver.internal.rules;

import org.jspecify.annotations.NullMarked;

/** Rule-based schedulers, which do not use the fading law. */
@NullMarked
package org.nomarl.solver.internal.rules;

import org.jspecify.annotations.NullMarked;

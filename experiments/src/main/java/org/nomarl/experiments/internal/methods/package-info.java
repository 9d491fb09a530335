/** Solvers and baselines by name, and the search for a rule's best settings. */
@NullMarked
package org.nomarl.experiments.internal.methods;

import org.jspecify.annotations.NullMarked;

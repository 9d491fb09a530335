/** Solvers, baselines and learners by name, and the tuning of rule-based baselines. */
@NullMarked
package org.nomarl.experiments.internal.methods;

import org.jspecify.annotations.NullMarked;

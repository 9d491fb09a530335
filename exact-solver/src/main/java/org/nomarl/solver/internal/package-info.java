/** The true model, derived from a scenario's channel. Not API: it may change in any release. */
@NullMarked
package org.nomarl.solver.internal;

import org.jspecify.annotations.NullMarked;

/** A scenario's channel as a law. Not API: it may change in any release. */
@NullMarked
package org.nomarl.solver.internal;

import org.jspecify.annotations.NullMarked;

/** Calculations on policies that the solver and the learners share. Not API: it may change in any release. */
@NullMarked
package org.nomarl.models.internal;

import org.jspecify.annotations.NullMarked;

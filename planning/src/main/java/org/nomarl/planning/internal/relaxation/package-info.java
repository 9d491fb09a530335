/** The relaxation that parts the users from the schedule by prices: its bound, and the plan that follows from it. */
@NullMarked
package org.nomarl.planning.internal.relaxation;

import org.jspecify.annotations.NullMarked;

/** The search for the multipliers. */
@NullMarked
package org.nomarl.agents.internal.dual;

import org.jspecify.annotations.NullMarked;

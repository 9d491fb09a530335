/** What a run has seen, and how it is shared between states where that is valid. */
@NullMarked
package org.nomarl.agents.internal.experience;

import org.jspecify.annotations.NullMarked;

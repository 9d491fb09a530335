/** Training and bounds from a transmission log. */
@NullMarked
package org.nomarl.agents.internal.offline;

import org.jspecify.annotations.NullMarked;

/** From candidate policies to one mixture whose limits are confirmed. */
@NullMarked
package org.nomarl.agents.internal.confirmation;

import org.jspecify.annotations.NullMarked;

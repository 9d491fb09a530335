/** The backward pass for values and the forward pass for scores, over any law. */
@NullMarked
package org.nomarl.planning.internal.pass;

import org.jspecify.annotations.NullMarked;

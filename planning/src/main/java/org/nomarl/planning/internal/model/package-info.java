/** The chance of each set of acknowledgements, given an action and what is observed. It knows nothing of fading. */
@NullMarked
package org.nomarl.planning.internal.model;

import org.jspecify.annotations.NullMarked;

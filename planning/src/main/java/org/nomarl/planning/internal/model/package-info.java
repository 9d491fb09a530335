/** The transition model: the probability of acknowledgements, given an action and a context. It hides the fading. */
@NullMarked
package org.nomarl.planning.internal.model;

import org.jspecify.annotations.NullMarked;

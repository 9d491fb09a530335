/** Plays policies in environments, and tallies their rewards and costs. */
@NullMarked
package org.nomarl.models.internal.play;

import org.jspecify.annotations.NullMarked;

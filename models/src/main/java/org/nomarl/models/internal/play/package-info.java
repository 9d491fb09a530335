/** Plays policies on environments, and counts what comes of it. */
@NullMarked
package org.nomarl.models.internal.play;

import org.jspecify.annotations.NullMarked;

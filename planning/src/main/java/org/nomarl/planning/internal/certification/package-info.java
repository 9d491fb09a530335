/** Confirms limits by statistical trials, and accounts for the probability of confirming one wrongly. */
@NullMarked
package org.nomarl.planning.internal.certification;

import org.jspecify.annotations.NullMarked;

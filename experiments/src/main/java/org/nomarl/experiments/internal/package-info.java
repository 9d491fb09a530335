/** Solving, scoring and reporting code that commands, comparisons and studies share. Not part of the API. */
@NullMarked
package org.nomarl.experiments.internal;

import org.jspecify.annotations.NullMarked;

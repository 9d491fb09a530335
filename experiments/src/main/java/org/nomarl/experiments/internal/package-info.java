/** Methods and their outcomes, as comparisons and studies share them. Not part of the API. */
@NullMarked
package org.nomarl.experiments.internal;

import org.jspecify.annotations.NullMarked;

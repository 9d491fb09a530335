/** Running methods side by side, and the record from which their report is drawn. */
@NullMarked
package org.nomarl.experiments.internal.comparison;

import org.jspecify.annotations.NullMarked;

/** Charts as SVG, each with its numbers. Not part of the API. */
@NullMarked
package org.nomarl.experiments.internal.chart;

import org.jspecify.annotations.NullMarked;

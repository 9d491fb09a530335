/** Charts as SVG and PDF, each with its numbers as CSV. Not part of the API. */
@NullMarked
package org.nomarl.experiments.internal.chart;

import org.jspecify.annotations.NullMarked;

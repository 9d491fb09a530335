/** The pages that comparisons, studies and the paper's figures are shown on. Not part of the API. */
@NullMarked
package org.nomarl.experiments.internal.report;

import org.jspecify.annotations.NullMarked;

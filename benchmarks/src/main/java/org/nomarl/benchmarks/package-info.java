/** Each tuned path beside a plain baseline, and the learners against the optimum. Run by {@code benchmarks/run}. */
@NullMarked
package org.nomarl.benchmarks;

import org.jspecify.annotations.NullMarked;

/** The model of acknowledgements estimated from counts, the tests of its assumptions, and the model-based learners. */
@NullMarked
package org.nomarl.agents.internal.modelbased;

import org.jspecify.annotations.NullMarked;

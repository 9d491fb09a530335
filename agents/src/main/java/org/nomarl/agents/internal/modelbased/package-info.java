/** The law of acknowledgements as counts have it, the tests of its assumptions, and the learners that are fed from it. */
@NullMarked
package org.nomarl.agents.internal.modelbased;

import org.jspecify.annotations.NullMarked;

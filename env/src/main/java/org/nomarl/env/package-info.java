/** The decision problem as a learner may know it, and the environment's interface. Nothing here reveals the channel. */
@NullMarked
package org.nomarl.env;

import org.jspecify.annotations.NullMarked;

/** The parts of a training run. They can change in any release. */
@NullMarked
package org.nomarl.agents.internal;

import org.jspecify.annotations.NullMarked;

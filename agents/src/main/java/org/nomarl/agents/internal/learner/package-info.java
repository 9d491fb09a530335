/** The learners' interface, their inputs and the reading of their settings. Not API: it may change in any release. */
@NullMarked
package org.nomarl.agents.internal.learner;

import org.jspecify.annotations.NullMarked;

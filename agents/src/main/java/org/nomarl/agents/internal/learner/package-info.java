/** What every learner is told and must do, and how its settings are read. Not API: it may change in any release. */
@NullMarked
package org.nomarl.agents.internal.learner;

import org.jspecify.annotations.NullMarked;

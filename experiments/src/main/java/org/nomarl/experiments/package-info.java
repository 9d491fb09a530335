/** The command line, and the scoring and logging that need both a policy and a channel. */
@NullMarked
package org.nomarl.experiments;

import org.jspecify.annotations.NullMarked;

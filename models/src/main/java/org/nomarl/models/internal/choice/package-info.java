/** Actions' expected effects, the pruning of dominated ones, and ways to build joint actions. */
@NullMarked
package org.nomarl.models.internal.choice;

import org.jspecify.annotations.NullMarked;

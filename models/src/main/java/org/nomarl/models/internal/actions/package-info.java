/** Numbers for the actions that a table or a pass meets. */
@NullMarked
package org.nomarl.models.internal.actions;

import org.jspecify.annotations.NullMarked;

/** Indices for the actions that a table or a dynamic-programming pass uses. */
@NullMarked
package org.nomarl.models.internal.actions;

import org.jspecify.annotations.NullMarked;

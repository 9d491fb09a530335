/** An action-value function that is a sum over the users, and its greedy policy. */
@NullMarked
package org.nomarl.models.internal.decomposed;

import org.jspecify.annotations.NullMarked;

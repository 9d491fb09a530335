/** Policies and their mixtures, Q-tables, Q-networks, and the files they are kept in. */
@NullMarked
package org.nomarl.models;

import org.jspecify.annotations.NullMarked;

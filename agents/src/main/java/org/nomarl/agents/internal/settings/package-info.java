/** Reads hyperparameters, each with its default and its line of help. */
@NullMarked
package org.nomarl.agents.internal.settings;

import org.jspecify.annotations.NullMarked;

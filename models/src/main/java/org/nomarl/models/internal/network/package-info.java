/** Networks as policies: their inputs, outputs and stored forms, played in plain Java. */
@NullMarked
package org.nomarl.models.internal.network;

import org.jspecify.annotations.NullMarked;

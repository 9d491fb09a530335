/** The parts of a Q-network, and its training on DJL. Not API: it may change in any release. */
@NullMarked
package org.nomarl.models.internal.network;

import org.jspecify.annotations.NullMarked;

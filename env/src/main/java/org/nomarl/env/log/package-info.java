/** Transmission logs: what an access point can record, slot by slot. */
@NullMarked
package org.nomarl.env.log;

import org.jspecify.annotations.NullMarked;

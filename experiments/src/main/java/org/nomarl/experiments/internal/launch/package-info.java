/** How the public entry points reach the commands, which stand on their package. Not part of the API. */
@NullMarked
package org.nomarl.experiments.internal.launch;

import org.jspecify.annotations.NullMarked;

/** Lets the public entry points reach the commands without a cycle between packages. Not part of the API. */
@NullMarked
package org.nomarl.experiments.internal.launch;

import org.jspecify.annotations.NullMarked;

/** The commands. Their flags and output are kept stable; these classes are not part of the API. */
@NullMarked
package org.nomarl.experiments.internal.cli;

import org.jspecify.annotations.NullMarked;

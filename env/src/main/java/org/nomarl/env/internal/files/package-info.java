/** Opening users' files, and writing so that nothing is lost. */
@NullMarked
package org.nomarl.env.internal.files;

import org.jspecify.annotations.NullMarked;

/** JSON and YAML, read with the place of every value. */
@NullMarked
package org.nomarl.env.internal.documents;

import org.jspecify.annotations.NullMarked;

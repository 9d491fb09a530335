/** Rows and columns, from text, workbooks and arrays. */
@NullMarked
package org.nomarl.env.internal.tables;

import org.jspecify.annotations.NullMarked;

/** Fits policies to other problems. Not API: it may change in any release. */
@NullMarked
package org.nomarl.models.internal;

import org.jspecify.annotations.NullMarked;

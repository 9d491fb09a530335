/** Wrappers around policies, and figures derived from scores. Not API: it may change in any release. */
@NullMarked
package org.nomarl.models.internal;

import org.jspecify.annotations.NullMarked;

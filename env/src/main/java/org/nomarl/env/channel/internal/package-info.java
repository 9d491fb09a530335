/** Decoding arithmetic, and the readers of measured and traffic files. Not API: it may change in any release. */
@NullMarked
package org.nomarl.env.channel.internal;

import org.jspecify.annotations.NullMarked;

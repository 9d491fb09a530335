/** Text, file and seed plumbing shared by the modules. Not API: it may change in any release. */
@NullMarked
package org.nomarl.env.internal;

import org.jspecify.annotations.NullMarked;

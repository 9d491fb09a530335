/** The linear programme that weighs scored policies. */
@NullMarked
package org.nomarl.planning.internal.mixing;

import org.jspecify.annotations.NullMarked;

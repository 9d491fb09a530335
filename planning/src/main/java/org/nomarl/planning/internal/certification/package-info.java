/** The one place where limits are confirmed, and where the risk of being wrong is spent. */
@NullMarked
package org.nomarl.planning.internal.certification;

import org.jspecify.annotations.NullMarked;

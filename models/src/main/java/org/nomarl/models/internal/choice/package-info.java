/** What actions do on average, and which of them are worth considering where. */
@NullMarked
package org.nomarl.models.internal.choice;

import org.jspecify.annotations.NullMarked;

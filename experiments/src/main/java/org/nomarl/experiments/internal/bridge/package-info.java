/** What the Python package calls. Results cross as JSON text, and arrays as shared memory. */
@NullMarked
package org.nomarl.experiments.internal.bridge;

import org.jspecify.annotations.NullMarked;

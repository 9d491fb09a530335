/** Planning and scoring where each user's channel moves between finitely many cells. The solver fills the cells with true probabilities, and a learner with its own counts. */
@NullMarked
package org.nomarl.models.internal.cells;

import org.jspecify.annotations.NullMarked;

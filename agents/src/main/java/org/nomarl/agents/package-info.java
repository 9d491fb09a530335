/**
 * Model-free learners under one primal-dual loop. Start from {@link org.nomarl.agents.Trainer}; add a learner by
 * implementing {@link org.nomarl.agents.Agent}.
 */
@NullMarked
package org.nomarl.agents;

import org.jspecify.annotations.NullMarked;

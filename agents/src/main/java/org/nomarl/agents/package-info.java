/**
 * Learners for constrained MDPs under one primal-dual loop. Start from {@link org.nomarl.agents.Trainer}; add one by
 * implementing {@link org.nomarl.agents.Agent}.
 */
@NullMarked
package org.nomarl.agents;

import org.jspecify.annotations.NullMarked;

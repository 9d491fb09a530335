package org.nomarl.agents.internal.run;

import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;

/**
 * What a run may know, and what follows from that for its phases.
 *
 * @param testsRules whether the rules are under test, as the environment declares nothing
 * @param surveys a learner with memory needs the survey even when it drops nothing, to grade its signals
 * @param measures whether policies are scored on real episodes, as opposed to the counted law
 * @param playsItsPolicy whether the episodes that it learns from are those of its policy, and so score that too
 */
record Regime(
        boolean modelFree,
        boolean testsRules,
        boolean surveys,
        boolean measures,
        boolean mixes,
        boolean playsItsPolicy) {
    static Regime of(Environment environment, RunConfig config, OnlineSettings settings) {
        boolean shares = !config.modelFree();
        boolean tests = shares && environment.sharing() == Sharing.UNDECLARED;
        Problem problem = environment.problem();
        return new Regime(
                !shares,
                tests,
                shares
                        && (settings.survey()
                                || settings.memory() > 0
                                || tests
                                || !problem.features().isEmpty()),
                !shares || !settings.binning(problem).estimates(),
                config.loop().mixes(),
                !shares && config.algorithm().isOnPolicy() && LearnerInfo.keepsDraws(problem));
    }
}

package org.nomarl.agents.internal.run;

import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;

/**
 * What a run may know about its environment, and which phases it therefore has.
 *
 * @param testsAssumptions whether the counted model's assumptions are tested, because the environment declares nothing
 * @param surveys whether there is an exploration phase; a learner with memory always needs one to grade its signals
 * @param measures whether policies are scored on real episodes instead of the counted model
 * @param playsItsPolicy whether the learner trains on the policy that it returns, so training episodes also score it
 * @param decomposed whether a model-free learner has a Q-function with a term for each user
 * @param crowded whether a model-free learner has so many limits that single rounds cannot be told apart from noise
 */
record Regime(
        boolean modelFree,
        boolean testsAssumptions,
        boolean surveys,
        boolean measures,
        boolean mixes,
        boolean playsItsPolicy,
        boolean decomposed,
        boolean crowded) {
    private static final int MANY_LIMITS = 5;

    static Regime of(Environment environment, RunConfig config, OnlineSettings settings) {
        boolean modelBased = !config.modelFree();
        boolean tests = modelBased && environment.sharing() == Sharing.UNDECLARED;
        Problem problem = environment.problem();
        boolean decomposed = settings.isDecomposed(problem);
        boolean playsItsPolicy =
                !modelBased && !decomposed && config.algorithm().isOnPolicy() && LearnerInfo.keepsDraws(problem);
        return new Regime(
                !modelBased,
                tests,
                modelBased
                        && (settings.survey()
                                || settings.memory() > 0
                                || tests
                                || !problem.features().isEmpty()),
                !modelBased || !settings.binning(problem).estimates(),
                config.loop().mixes(),
                playsItsPolicy,
                decomposed,
                playsItsPolicy || (decomposed && problem.limits().size() >= MANY_LIMITS));
    }
}

package org.nomarl.agents.internal.run;

import org.nomarl.env.Problem;

/**
 * A run's episodes by phase.
 *
 * @param opening the exploration phase or, in a model-free run, the warm-up
 * @param tests the episodes that score each round's greedy policy, summed over all rounds
 * @param halving the episodes of successive halving among the candidates
 */
record Budget(long opening, long learning, long tests, long halving, long confirming) {
    private static final double WARM_UP_SHARE = 0.005;
    private static final long LEAST_WARM_UP_STEPS = 2_000;
    static final long MOST_WARM_UP_STEPS = 40_000;
    /** With fewer expected outages than this, the confirmation margin exceeds an eighth of the limit. */
    private static final double AMPLE_OUTAGES = 400;

    private static final double TIGHT_CONFIRM_SHARE = 0.5;

    static Budget of(RunSetup run, long steps, boolean opens) {
        Problem problem = run.problem();
        OnlineSettings settings = run.settings();
        Regime regime = run.regime();
        long episodes = steps / problem.slots();
        long confirming = confirming(problem, settings, regime, steps);
        long openingSteps = regime.modelFree()
                ? Math.min(
                        MOST_WARM_UP_STEPS,
                        Math.max(Math.min(LEAST_WARM_UP_STEPS, steps / 10), (long) (WARM_UP_SHARE * steps))
                                + problem.slots())
                : regime.surveys() ? (long) (settings.surveyShare() * steps) : 0;
        long opening = !opens ? 0 : Math.min(openingSteps / problem.slots(), episodes - confirming);
        long left = episodes - confirming - opening;
        long testing = regime.measures() && !regime.playsItsPolicy() ? testing(settings, left, episodes) : 0;
        long halving = regime.mixes() && !regime.crowded() ? testing / 2 : 0;
        return new Budget(opening, left - testing, testing - halving, halving, confirming);
    }

    static long testing(OnlineSettings settings, long left, long episodes) {
        return Math.min(left / 2, (long) (settings.testShare() * episodes));
    }

    /** Returns the confirmation's episodes. If real episodes score policies, tight limits raise the default share. */
    static long confirming(Problem problem, OnlineSettings settings, Regime regime, long steps) {
        double share = settings.confirmShare();
        if (regime.measures() && share == OnlineSettings.usualConfirmShare(!regime.modelFree())) {
            double tightest = problem.rarestBound();
            share = Math.max(
                    regime.modelFree() ? share : share / 2,
                    Math.min(TIGHT_CONFIRM_SHARE, AMPLE_OUTAGES / tightest / Math.max(1, steps / problem.slots())));
        }
        return (long) (share * steps) / problem.slots();
    }

    /** The share that a longer run would spend on confirmation, from which the steps to advise are worked out. */
    double furtherConfirmShare(OnlineSettings settings, Regime regime) {
        boolean tight = regime.modelFree() && confirming + 1 >= opening + learning + tests + halving;
        return tight || settings.confirmShare() == 0 ? TIGHT_CONFIRM_SHARE : settings.confirmShare();
    }

    /** The episodes played once this many of the rounds are done. */
    long after(int done, int rounds) {
        return opening + learning * done / rounds + tests * done / rounds;
    }
}

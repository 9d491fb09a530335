package org.nomarl.agents.internal.run;

import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;

/**
 * What a run may know, and what follows from that for its phases.
 *
 * @param checks whether sharing is on trial, as the environment declares nothing
 * @param surveys a learner with memory needs the survey even when it drops nothing, to grade its transmissions
 * @param measures whether policies are scored on real episodes, as opposed to shared experience
 */
record Level(boolean blackBox, boolean checks, boolean surveys, boolean measures, boolean mixes) {
    static Level of(Environment environment, Plan plan, OnlineSettings settings, boolean firstRelease) {
        boolean shares = !plan.blackBox();
        boolean checks = shares && environment.sharing() == Sharing.UNDECLARED && !firstRelease;
        Problem problem = environment.problem();
        boolean shows = !problem.features().isEmpty();
        return new Level(
                !shares,
                checks,
                shares && (settings.survey() || settings.memory() > 0 || checks || shows),
                !shares || (shows && !settings.binning(problem).estimates()),
                plan.loop().mixes());
    }
}

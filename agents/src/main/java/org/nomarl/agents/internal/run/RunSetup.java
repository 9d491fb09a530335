package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import org.nomarl.env.Environment;
import org.nomarl.env.Problem;

/** All that is settled about an online run before it plays a slot. */
record RunSetup(Environment environment, Plan plan, OnlineSettings settings, Level level) {
    static RunSetup of(Environment environment, Plan plan) {
        OnlineSettings settings = requireNonNull(plan.online());
        return new RunSetup(environment, plan, settings, Level.of(environment, plan, settings));
    }

    Problem problem() {
        return environment.problem();
    }
}

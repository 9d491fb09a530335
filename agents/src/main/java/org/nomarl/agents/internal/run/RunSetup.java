package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import org.nomarl.env.Environment;
import org.nomarl.env.Problem;

/** All that is settled about an online run before it plays a slot. */
record RunSetup(Environment environment, RunConfig config, OnlineSettings settings, Regime regime) {
    static RunSetup of(Environment environment, RunConfig config) {
        OnlineSettings settings = requireNonNull(config.online());
        return new RunSetup(environment, config, settings, Regime.of(environment, config, settings));
    }

    Problem problem() {
        return environment.problem();
    }
}

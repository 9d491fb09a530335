package org.nomarl.agents.internal.run;

import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.Tally;

/** Plays fixed policies on an environment, with at most {@code lanes} episodes in parallel. */
record Simulator(Environment environment, int lanes) {
    Problem problem() {
        return environment.problem();
    }

    Tally play(Mixture policy, long episodes, long seed, long stream, long number) {
        return new Episodes(environment, policy.history(), lanes, Seeds.derive(seed, stream, number, Streams.CHANNEL))
                .play(episodes, new MixturePlayer(policy, Seeds.stream(seed, stream, number)));
    }
}

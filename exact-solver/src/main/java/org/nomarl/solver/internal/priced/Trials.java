package org.nomarl.solver.internal.priced;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.FeatureMapping;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.SparedTally;
import org.nomarl.models.internal.play.Tally;

/** Plays plans on a scenario's true channel, on two cores. What a seed gives does not depend on the threads. */
final class Trials {
    private static final int PIECES = 4;
    private static final int LANES = 256;

    private final Scenario scenario;
    private final NomaEnvironment environment;

    Trials(Scenario scenario) {
        this.scenario = scenario;
        environment = new NomaEnvironment(scenario);
    }

    Tally play(Mixture plan, long episodes, long seed) {
        Mixture fitted = FeatureMapping.to(scenario.problem(), "scenario", plan, feature -> OptionalDouble.empty());
        Tally total = new Tally(scenario.problem());
        IntStream.range(0, PIECES)
                .parallel()
                .mapToObj(piece -> new Episodes(environment, History.none(), LANES, Seeds.derive(seed, piece))
                        .play((episodes + piece) / PIECES, new MixturePlayer(fitted, Seeds.stream(seed, piece, 1))))
                .forEachOrdered(total::add);
        return total;
    }

    SparedTally measure(Mixture plan, long episodes, long seed) {
        UniformRandomProvider random = Seeds.stream(seed);
        return new SparedTally(plan, episodes, random, (part, count) -> play(part, count, random.nextLong()));
    }
}

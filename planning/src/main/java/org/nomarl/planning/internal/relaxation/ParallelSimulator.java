package org.nomarl.planning.internal.relaxation;

import java.util.OptionalDouble;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.FeatureMapping;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.Tally;

/** Simulates policies on two cores. A seed's result does not depend on the threads. */
public final class ParallelSimulator {
    private static final int PIECES = 2;

    private final Problem problem;
    private final LongFunction<Episodes> episodesOfSeed;

    /** Takes the simulated episodes' problem, which may have more features than a policy reads. */
    public ParallelSimulator(Problem problem, LongFunction<Episodes> episodesOfSeed) {
        this.problem = problem;
        this.episodesOfSeed = episodesOfSeed;
    }

    public Tally play(Mixture plan, long episodes, long seed) {
        Mixture fitted = FeatureMapping.to(problem, "scenario", plan, feature -> OptionalDouble.empty());
        Tally total = new Tally(problem);
        IntStream.range(0, PIECES)
                .parallel()
                .mapToObj(piece -> episodesOfSeed
                        .apply(Seeds.derive(seed, piece))
                        .play((episodes + piece) / PIECES, new MixturePlayer(fitted, Seeds.stream(seed, piece, 1))))
                .forEachOrdered(total::add);
        return total;
    }
}

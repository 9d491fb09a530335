package org.nomarl.agents.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.nomarl.agents.internal.confirmation.Measurer;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Tally;

/** Plays and records the episodes of successive halving and confirmation, which resume from these tallies alone. */
final class Measurements implements Measurer {
    /** Measurements are played in pieces of at most this many slots, with a checkpoint between them. */
    private static final long PIECE_STEPS = 2_000_000;

    private final Simulator simulator;
    private final Problem problem;
    private final long seed;
    private final Runnable afterPiece;
    private final List<Tally> pieces = new ArrayList<>();
    private int piecesUsed;
    private long episodes;

    Measurements(Simulator simulator, long seed, Runnable afterPiece) {
        this.simulator = simulator;
        this.seed = seed;
        this.afterPiece = afterPiece;
        problem = simulator.problem();
    }

    @Override
    public Tally measure(Mixture policy, long wanted) {
        return inPieces(wanted, (done, size) -> simulator.play(policy, size, seed, Streams.MEASUREMENT, pieces.size()));
    }

    @Override
    public Tally measureOnCommonDraws(Mixture policy, long wanted, int rung) {
        return inPieces(
                wanted,
                (done, size) ->
                        simulator.play(policy, size, Seeds.derive(seed, Streams.HALVING, rung), Streams.HALVING, done));
    }

    private Tally inPieces(long wanted, BiFunction<Long, Long, Tally> playing) {
        Tally total = new Tally(problem);
        while (total.episodes() < wanted) {
            if (piecesUsed == pieces.size()) {
                pieces.add(playing.apply(
                        total.episodes(), Math.min(wanted - total.episodes(), PIECE_STEPS / problem.slots())));
            }
            Tally piece = pieces.get(piecesUsed++);
            total.add(piece);
            episodes += piece.episodes();
            afterPiece.run();
        }
        return total;
    }

    long episodes() {
        return episodes;
    }

    List<Tally> tallies() {
        return pieces;
    }

    void restore(List<Tally> earlier) {
        pieces.addAll(earlier);
    }
}

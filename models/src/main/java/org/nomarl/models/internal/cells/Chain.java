package org.nomarl.models.internal.cells;

import java.util.List;

/**
 * One user's channel, over its own cells. A <em>kind</em> is a class of the user's transmissions; kind 0 carries
 * nothing.
 *
 * @param moves where the cell goes from slot to slot
 * @param misses by kind and cell, the chance that the transmission fails
 * @param missedMoves by kind, the part of the moves in which it fails; empty if a miss tells nothing of the next cell
 * @param steeredMoves by kind, what replaces the moves where cells remember transmissions; otherwise empty
 */
public record Chain(Moves moves, double[][] misses, List<Moves> missedMoves, List<Moves> steeredMoves) {
    /** A miss tells nothing of the next cell. */
    public static Chain plain(Moves moves, double[][] misses) {
        return new Chain(moves, misses, List.of(), List.of());
    }

    /** As when the next report is of the slot being played. */
    public static Chain telling(Moves moves, List<Moves> missedMoves) {
        return new Chain(
                moves, missedMoves.stream().map(Moves::rowSums).toArray(double[][]::new), missedMoves, List.of());
    }

    public int size() {
        return moves.size();
    }

    public boolean tells() {
        return !missedMoves.isEmpty();
    }

    boolean isSteered() {
        return !steeredMoves.isEmpty();
    }

    Moves moves(int kind) {
        return isSteered() ? steeredMoves.get(kind) : moves;
    }
}

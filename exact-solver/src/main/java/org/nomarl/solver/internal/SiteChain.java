package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nomarl.models.internal.cells.Chain;
import org.nomarl.models.internal.cells.Moves;

/**
 * One user's fading cells at one mean SNR.
 *
 * @param reports what each cell shows
 */
record SiteChain(Chain chain, double[] start, double[] reports) {
    /** The channel as classes of the gain, each played in its own slot and reported at once. */
    static SiteChain of(Moves moves, double[][] misses, double[] start, double[] reports) {
        return new SiteChain(Chain.plain(moves, misses), start, reports);
    }

    /** The cell is now the class of the slot before, so a transmission meets the class that it moves to. */
    SiteChain oneSlotLate() {
        Moves moves = chain.moves();
        return new SiteChain(
                Chain.telling(
                        moves,
                        Arrays.stream(chain.misses())
                                .map(misses -> Moves.of(
                                        moves.size(),
                                        (cell, entries) -> moves.list(
                                                cell, (next, chance) -> entries.add(next, chance * misses[next]))))
                                .toList()),
                start,
                reports);
    }

    /** Each cell is paired with the report before its own, and shows that one. */
    SiteChain anotherSlotLate(double[] symbols) {
        int size = chain.size();
        IntUnaryOperator offset = cell -> Arrays.binarySearch(symbols, reports[cell]) * size;
        UnaryOperator<Moves> paired = moves -> Moves.of(
                symbols.length * size,
                (pair, entries) -> moves.list(
                        pair % size, (next, chance) -> entries.add(offset.applyAsInt(pair % size) + next, chance)));
        double[] first = new double[symbols.length * size];
        IntStream.range(0, size)
                .forEach(cell -> chain.moves()
                        .list(cell, (next, chance) -> first[offset.applyAsInt(cell) + next] += start[cell] * chance));
        return new SiteChain(
                Chain.telling(
                        paired.apply(chain.moves()),
                        chain.missedMoves().stream().map(paired).toList()),
                first,
                IntStream.range(0, first.length)
                        .mapToDouble(pair -> symbols[pair / size])
                        .toArray());
    }

    /** Equally large chains side by side, with no moves between them. */
    static SiteChain joined(List<SiteChain> sites) {
        int size = sites.get(0).chain.size();
        Function<Function<Chain, Moves>, Moves> blocks = part -> Moves.of(
                size * sites.size(),
                (cell, entries) -> part.apply(sites.get(cell / size).chain)
                        .list(cell % size, (next, chance) -> entries.add(cell / size * size + next, chance)));
        Function<Function<SiteChain, double[]>, double[]> strung =
                part -> sites.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
        IntStream kinds = IntStream.range(0, sites.get(0).chain.misses().length);
        Moves moves = blocks.apply(Chain::moves);
        return new SiteChain(
                sites.get(0).chain.tells()
                        ? Chain.telling(
                                moves,
                                kinds.mapToObj(kind -> blocks.apply(
                                                chain -> chain.missedMoves().get(kind)))
                                        .toList())
                        : Chain.plain(
                                moves,
                                kinds.mapToObj(kind ->
                                                strung.apply(site -> site.chain.misses()[kind]))
                                        .toArray(double[][]::new)),
                strung.apply(SiteChain::start),
                strung.apply(SiteChain::reports));
    }
}

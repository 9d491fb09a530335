package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.channel.internal.SnrLaw;
import org.nomarl.env.internal.Decibels;
import org.nomarl.planning.internal.model.TransitionMatrix;

/**
 * One user's channel as a Markov chain over its contexts.
 *
 * @param misses {@code [service][context][move]}, error probabilities; the last axis has length 1 unless {@code late}
 * @param late whether a context describes the previous slot, so that decoding is correlated with the next context
 * @param reports {@code [context]}, the report that a policy observes
 * @param snrs by context, the law of the SNR in the slot that the context describes
 */
record FadingChain(
        TransitionMatrix moves,
        double[][][] misses,
        boolean late,
        double[] start,
        double[] reports,
        IntFunction<SnrLaw> snrs) {
    /** A chain whose context is the current slot's fading class. {@code misses} is {@code [service][context]}. */
    static FadingChain of(
            TransitionMatrix moves, double[][] misses, double[] start, double[] reports, IntFunction<SnrLaw> snrs) {
        return new FadingChain(
                moves,
                table(misses.length, moves.size(), (service, context) -> new double[] {misses[service][context]}),
                false,
                start,
                reports,
                snrs);
    }

    /** The law of the SNR within each band between these thresholds, computed on first use. */
    static IntFunction<SnrLaw> inBands(GainLaw law, double meanSnr, double[] cutsDb) {
        Map<Integer, SnrLaw> made = new ConcurrentHashMap<>();
        return asked -> made.computeIfAbsent(
                asked,
                band -> SnrLaw.within(
                        law,
                        meanSnr,
                        band == 0 ? 0 : Decibels.toLinear(cutsDb[band - 1]),
                        band == cutsDb.length ? Double.POSITIVE_INFINITY : Decibels.toLinear(cutsDb[band])));
    }

    static double[][][] table(int services, int contexts, BiFunction<Integer, Integer, double[]> entry) {
        double[][][] table = new double[services][contexts][];
        for (int at = 0; at < services * contexts; at++) {
            table[at / contexts][at % contexts] = entry.apply(at / contexts, at % contexts);
        }
        return table;
    }

    /** Delays reports by one slot, so that a signal is decoded in the class that the context moves to. */
    FadingChain oneSlotLate() {
        return new FadingChain(
                moves,
                table(
                        misses.length,
                        moves.size(),
                        (service, context) -> Arrays.stream(moves.targets(context))
                                .mapToDouble(next -> misses[service][next][0])
                                .toArray()),
                true,
                start,
                reports,
                snrs);
    }

    /** Delays reports by {@code slots}, ignoring any correlation between decoding and the next context. */
    FadingChain delayed(int slots) {
        RealMatrix step = new Array2DRowRealMatrix(moves.size(), moves.size());
        for (int context = 0; context < moves.size(); context++) {
            for (int move = 0; move < moves.targets(context).length; move++) {
                step.setEntry(context, moves.targets(context)[move], moves.probabilities(context)[move]);
            }
        }
        return blended(step.power(slots).getData(), moves, start, reports);
    }

    /** Merges all classes that give the same report into one context, weighted by the initial distribution. */
    FadingChain lumped(double[] symbols) {
        double[][] shares = new double[symbols.length][moves.size()];
        double[][] onward = new double[symbols.length][symbols.length];
        for (int context = 0; context < moves.size(); context++) {
            int symbol = Arrays.binarySearch(symbols, reports[context]);
            shares[symbol][context] = start[context];
            for (int move = 0; move < moves.targets(context).length; move++) {
                onward[symbol][Arrays.binarySearch(symbols, reports[moves.targets(context)[move]])] +=
                        start[context] * moves.probabilities(context)[move];
            }
        }
        double[] first = Arrays.stream(shares).mapToDouble(StatUtils::sum).toArray();
        // A report of probability 0 needs some valid row, so it gets the marginal distribution.
        Arrays.setAll(shares, symbol -> first[symbol] == 0 ? start : MathArrays.normalizeArray(shares[symbol], 1));
        return blended(
                shares,
                TransitionMatrix.of(
                        symbols.length,
                        symbol -> first[symbol] == 0 ? first : MathArrays.normalizeArray(onward[symbol], 1)),
                first,
                symbols);
    }

    /** Mixes the classes of this chain, which must not be late, with {@code probabilities[newContext][class]}. */
    private FadingChain blended(double[][] probabilities, TransitionMatrix onward, double[] first, double[] shown) {
        Map<Integer, SnrLaw> made = new ConcurrentHashMap<>();
        return new FadingChain(
                onward,
                table(misses.length, probabilities.length, (service, context) -> new double[] {
                    Math.min(
                            1,
                            IntStream.range(0, moves.size())
                                    .mapToDouble(met -> probabilities[context][met] * misses[service][met][0])
                                    .sum())
                }),
                false,
                first,
                shown,
                asked -> made.computeIfAbsent(asked, context -> SnrLaw.mixture(probabilities[context], snrs)));
    }

    /** Delays reports by one more slot: each context also stores the previous report, which is the one observed. */
    FadingChain anotherSlotLate(double[] symbols) {
        int size = moves.size();
        IntUnaryOperator offset = context -> Arrays.binarySearch(symbols, reports[context]) * size;
        double[] first = new double[symbols.length * size];
        for (int context = 0; context < size; context++) {
            for (int move = 0; move < moves.targets(context).length; move++) {
                first[offset.applyAsInt(context) + moves.targets(context)[move]] +=
                        start[context] * moves.probabilities(context)[move];
            }
        }
        return blocks(
                Collections.nCopies(symbols.length, this),
                pair -> offset.applyAsInt(pair % size),
                first,
                IntStream.range(0, first.length)
                        .mapToDouble(pair -> symbols[pair / size])
                        .toArray());
    }

    /** Joins chains of equal size into one block-diagonal chain. */
    static FadingChain joined(List<FadingChain> chains) {
        int size = chains.get(0).moves.size();
        return chains.size() == 1
                ? chains.get(0)
                : blocks(
                        chains,
                        context -> context / size * size,
                        chains.stream()
                                .map(FadingChain::start)
                                .flatMapToDouble(Arrays::stream)
                                .toArray(),
                        chains.stream()
                                .map(FadingChain::reports)
                                .flatMapToDouble(Arrays::stream)
                                .toArray());
    }

    /** One block of contexts per chain. A context moves as in its own chain, into the block at its {@code offset}. */
    private static FadingChain blocks(
            List<FadingChain> chains, IntUnaryOperator offset, double[] start, double[] reports) {
        int size = chains.get(0).moves.size();
        int[][] targets = new int[start.length][];
        double[][] probabilities = new double[start.length][];
        Arrays.setAll(
                targets,
                context -> Arrays.stream(chains.get(context / size).moves.targets(context % size))
                        .map(next -> offset.applyAsInt(context) + next)
                        .toArray());
        Arrays.setAll(probabilities, context -> chains.get(context / size).moves.probabilities(context % size));
        return new FadingChain(
                new TransitionMatrix(targets, probabilities),
                table(
                        chains.get(0).misses.length,
                        start.length,
                        (service, context) -> chains.get(context / size).misses[service][context % size]),
                chains.get(0).late,
                start,
                reports,
                context -> chains.get(context / size).snrs.apply(context % size));
    }
}

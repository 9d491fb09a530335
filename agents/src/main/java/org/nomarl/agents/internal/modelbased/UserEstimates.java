package org.nomarl.agents.internal.modelbased;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.planning.internal.model.TransitionMatrix;

/** Estimates one user's transition probabilities between contexts, and the error probabilities of its services. */
final class UserEstimates {
    /** Neighbouring contexts along a continuous feature lend at most this many tries. */
    private static final double BORROWED_TRIES = 16;

    /** A narrow count outweighs the broad estimate once it is expected to hold this many of the rarer outcome. */
    private static final double OVERRULING = 3;

    /** A service's estimate over all histories counts as this many tries, which steadies rare histories. */
    private static final double POOLED_TRIES = 2;

    private final UserCounts counts;
    private final int memories;
    private final boolean late;
    private final Weighting weighting;
    private final int[][] neighbours;
    private final Leaning leaning;

    /** The number of continuous features along which the {@link Leaning} applies. */
    private final int axes;

    private final TransitionMatrix moves;
    private double[] missShares = {};
    private final double[][] broad;
    private final double[][] byContext;
    private final Map<Long, Double> bySituation = new HashMap<>();

    UserEstimates(UserContexts contexts, int user, UserCounts counts, Weighting weighting, Leaning leaning) {
        this.counts = counts;
        this.leaning = leaning;
        axes = leaning == Leaning.NONE
                ? 0
                : (int) contexts.problem().features().stream()
                        .filter(feature -> feature.user() == user && !feature.isDiscrete())
                        .count();
        this.weighting = weighting;
        memories = contexts.memories();
        late = counts.isReportedLate();
        neighbours = IntStream.range(0, counts.contexts)
                .mapToObj(context -> contexts.neighbours(user, context))
                .toArray(int[][]::new);
        moves = counts.contexts == 1
                ? TransitionMatrix.NONE
                : TransitionMatrix.of(counts.contexts, context -> {
                    double[] weights = Arrays.stream(counts.moves[context])
                            .map(weighting::weight)
                            .toArray();
                    double total = StatUtils.sum(weights);
                    Arrays.setAll(weights, next -> total > 0 ? weights[next] / total : next == context ? 1 : 0);
                    return weights;
                });
        broad = new double[contexts.serviceCount(user)][];
        byContext = new double[broad.length][];
    }

    TransitionMatrix moves() {
        return moves;
    }

    /** Returns a service's error probabilities by context, which for late reports is the context after the slot. */
    double[] broad(int service) {
        if (broad[service] == null) {
            UserCounts.Records records = late ? counts.byNextContext : counts.byContext;
            broad[service] = new double[counts.contexts];
            for (int context = 0; context < counts.contexts; context++) {
                double tries = 0;
                double misses = 0;
                for (int neighbour : neighbours[context]) {
                    tries += records.tries(service, neighbour);
                    misses += records.misses(service, neighbour);
                }
                double share = axes > 0 || !weighting.borrows() ? 0 : Math.min(0.5, BORROWED_TRIES / (tries + 1));
                broad[service][context] = weighting.errorProbability(
                        records.misses(service, context) + share * misses,
                        records.tries(service, context) + share * tries);
            }
            for (int axis = 0; axis < axes; axis++) {
                broad[service] = leaned(broad[service]);
            }
        }
        return broad[service];
    }

    /** Takes the worst or best neighbour's rate. An outermost interval is open, so its rate can reach 1 or 0. */
    private double[] leaned(double[] rates) {
        double sign = leaning == Leaning.WORST ? 1 : -1;
        double[] leaned = new double[rates.length];
        Arrays.setAll(
                leaned,
                context -> neighbours[context].length < 2 * axes
                                && sign * (missShares()[context] - StatUtils.mean(missShares())) > 0
                        ? (1 + sign) / 2
                        : sign
                                * Arrays.stream(neighbours[context])
                                        .mapToDouble(other -> sign * rates[other])
                                        .reduce(sign * rates[context], Math::max));
        return leaned;
    }

    /** Returns each context's miss rate as an unweighted mean over services, so frequent ones do not dominate. */
    private double[] missShares() {
        if (missShares.length == 0) {
            UserCounts.Records records = late ? counts.byNextContext : counts.byContext;
            missShares = IntStream.range(0, counts.contexts)
                    .mapToDouble(context -> IntStream.range(0, broad.length)
                            .filter(service -> records.tries(service, context) > 0)
                            .mapToDouble(service -> records.misses(service, context) / records.tries(service, context))
                            .average()
                            .orElse(1))
                    .toArray();
        }
        return missShares;
    }

    private static double refined(double rate, double misses, double tries) {
        double weight = OVERRULING / Math.max(1e-9, Math.min(rate, 1 - rate));
        return (misses + weight * rate) / (tries + weight);
    }

    private double onMove(int service, int context, int next) {
        if (!late || axes > 0) {
            return broad(service)[late ? next : context];
        }
        long record = counts.onMove(service, context, next);
        return refined(broad(service)[next], UserCounts.misses(record), UserCounts.tries(record));
    }

    private double inContext(int service, int context) {
        if (late && byContext[service] == null) {
            byContext[service] = new double[counts.contexts];
            Arrays.setAll(
                    byContext[service],
                    from -> IntStream.range(0, moves.targets(from).length)
                            .mapToDouble(move ->
                                    moves.probabilities(from)[move] * onMove(service, from, moves.targets(from)[move]))
                            .sum());
        }
        return Math.min(1, (late ? byContext[service] : broad(service))[context]);
    }

    /** Returns the error probability in a situation, given the next context and adjusted for the history. */
    double miss(int service, int situation, int next) {
        double miss = onMove(service, situation / memories, next);
        if (memories == 1) {
            return miss;
        }
        double usual = inContext(service, situation / memories);
        double remembered = inSituation(service, situation, usual);
        return remembered > usual
                ? 1 - (1 - miss) * (1 - remembered) / (1 - usual)
                : miss * remembered / Math.max(Double.MIN_NORMAL, usual);
    }

    /** Shrinks a situation's rate towards its context's, more strongly with features, where counts are thin. */
    private double inSituation(int service, int situation, double usual) {
        double misses = counts.bySituation.misses(service, situation);
        double tries = counts.bySituation.tries(service, situation);
        return counts.contexts > 1
                ? refined(usual, misses, tries)
                : bySituation.computeIfAbsent(
                        (long) situation * broad.length + service,
                        unused -> weighting.errorProbability(misses + POOLED_TRIES * usual, tries + POOLED_TRIES));
    }

    /** Returns error probabilities in the layout of {@link AckModel.Source#misses}. */
    double[] misses(int service, int situation) {
        int[] nexts = moves.targets(situation / memories);
        double[] misses = new double[late ? nexts.length : 1];
        for (int move = 0; move < misses.length; move++) {
            misses[move] = miss(service, situation, nexts[move]);
        }
        return misses;
    }

    /** Returns, by band of the next context, the probability of an acknowledgement and a move to that band. */
    double[] deliveries(int service, int situation, int bands) {
        int context = situation / memories;
        double[] misses = misses(service, situation);
        double[] shares = new double[bands];
        for (int move = 0; move < misses.length; move++) {
            shares[bands == 1 ? 0 : counts.band(context, moves.targets(context)[move])] +=
                    (late ? moves.probabilities(context)[move] : 1) * (1 - misses[move]);
        }
        return shares;
    }
}

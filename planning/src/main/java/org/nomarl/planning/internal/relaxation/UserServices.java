package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Signal;

/**
 * One user's services.
 *
 * @param rates {@code [service]}, in packets per slot
 * @param deliveries {@code [context][service][move]}, the joint probability of success and of each move to a next
 *     context if reports are late, and otherwise the probability of success alone
 * @param packets the mean packets delivered, {@code [context * services + service]}
 */
record UserServices(int[] rates, double[][][] deliveries, double[] packets) {
    /** An uplink's BLER depends on the partners, so it is interpolated between this many services per rate. */
    private static final int KNOTS = 12;

    /** With up to this many different BLERs for a rate, each is a service of its own instead. */
    private static final int MOST_EXACT_KNOTS = 32;

    private static final double LEAST_BLER = 1e-12;

    private UserServices(int[] rates, double[][][] deliveries) {
        this(
                rates,
                deliveries,
                IntStream.range(0, deliveries.length * rates.length)
                        .mapToDouble(at -> rates[at % rates.length]
                                * StatUtils.sum(deliveries[at / rates.length][at % rates.length]))
                        .toArray());
    }

    int count() {
        return rates.length;
    }

    /** The mean packets per slot if the user always gets its best service, under this distribution of contexts. */
    double mostPackets(double[] distribution) {
        return IntStream.range(0, distribution.length)
                .mapToDouble(context -> distribution[context]
                        * Arrays.stream(packets, context * count(), (context + 1) * count())
                                .max()
                                .orElse(0))
                .sum();
    }

    /** The mean packets of these amounts of each service, in the shape of {@link #packets}, which may be empty. */
    double packetsOf(double[] amounts) {
        return amounts.length == 0 ? 0 : MathArrays.linearCombination(amounts, packets);
    }

    /** These services, restricted to the contexts of a part of the user's chain. */
    UserServices within(UserChain part) {
        return part.size() == deliveries.length
                ? this
                : new UserServices(rates, Arrays.copyOfRange(deliveries, part.first(), part.first() + part.size()));
    }

    double successProbability(int context, int service) {
        double success = 0;
        for (double part : deliveries[context][service]) {
            success += part;
        }
        return success;
    }

    /** A downlink's services, one for each signal. */
    static UserServices of(PerUserModel model, UserChain chain, List<Signal> signals) {
        double[][][] deliveries = new double[chain.size()][signals.size()][];
        for (int context = 0; context < chain.size(); context++) {
            double[] moves = chain.moves().probabilities(context);
            for (int service = 0; service < signals.size(); service++) {
                double[] blers = model.misses(signals.get(service), context);
                deliveries[context][service] = new double[blers.length];
                Arrays.setAll(
                        deliveries[context][service],
                        move -> (chain.hasDelayedReports() ? moves[move] : 1) * (1 - blers[move]));
            }
        }
        return new UserServices(signals.stream().mapToInt(Signal::rate).toArray(), deliveries);
    }

    /**
     * An uplink's services, called knots. {@code offered} is {@code [context][rate]}, the ascending success probabilities
     * of the offers. Where they are few they are the knots, which is exact. Otherwise the knots' BLERs are spaced
     * logarithmically between theirs. A throughput user's reward is linear in them, so it needs only the two ends.
     */
    static UserServices knots(int[] rates, double[][][] offered, boolean reliable) {
        int most = Arrays.stream(offered)
                .flatMap(Arrays::stream)
                .mapToInt(own -> own.length)
                .max()
                .orElse(0);
        int knots = !reliable ? 2 : most <= MOST_EXACT_KNOTS ? Math.max(2, most) : KNOTS;
        return new UserServices(
                Arrays.stream(rates)
                        .flatMap(rate -> IntStream.range(0, knots).map(knot -> rate))
                        .toArray(),
                Arrays.stream(offered)
                        .map(byRate -> Arrays.stream(byRate)
                                .flatMap(own -> IntStream.range(0, knots)
                                        .mapToObj(knot -> new double[] {knot(own, knot, knots)}))
                                .toArray(double[][]::new))
                        .toArray(double[][][]::new));
    }

    private static double knot(double[] offered, int knot, int knots) {
        if (offered.length <= knots || knot == 0 || knot + 1 == knots) {
            return offered.length == 0
                    ? 0
                    : offered[knot + 1 == knots ? offered.length - 1 : Math.min(knot, offered.length - 1)];
        }
        double worst = 1 - offered[0];
        double best = Math.max(LEAST_BLER, 1 - offered[offered.length - 1]);
        return 1 - worst * Math.pow(Math.min(1, best / worst), knot / (knots - 1.0));
    }

    /** Locates a success probability among its rate's knots: a service, plus the next one's weight as a fraction. */
    double place(int context, int rate, double success) {
        int knot = ArrayUtils.indexOf(rates, rate);
        while (knot + 2 < rates.length && rates[knot + 2] == rate && successProbability(context, knot + 1) < success) {
            knot++;
        }
        double share = (success - successProbability(context, knot))
                / (successProbability(context, knot + 1) - successProbability(context, knot) + Double.MIN_NORMAL);
        return knot + Math.max(0, Math.min(Math.nextDown(1f), share));
    }

    /** Whether the first service weakly dominates the second. For a throughput user, only mean packets count. */
    boolean covers(int first, int second, boolean reliable) {
        for (int context = 0; context < deliveries.length; context++) {
            if (!reliable
                    && rates[first] * successProbability(context, first)
                            < rates[second] * successProbability(context, second)) {
                return false;
            }
            for (int move = 0; reliable && move < deliveries[context][first].length; move++) {
                double wanted = deliveries[context][second][move];
                if (deliveries[context][first][move] < wanted || (wanted > 0 && rates[first] < rates[second])) {
                    return false;
                }
            }
        }
        return true;
    }
}

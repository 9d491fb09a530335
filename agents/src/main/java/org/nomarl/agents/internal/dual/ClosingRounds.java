package org.nomarl.agents.internal.dual;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Ladders;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/** Chooses the multipliers of the closing rounds, which follow the search to add bolder and safer candidates. */
final class ClosingRounds {
    /** Factors for a learner that follows the multipliers slowly: down to a half, then from 1 upwards. */
    private static final double[] GRADUAL =
            ArrayUtils.addAll(Ladders.geometric(0.8, 0.5, 4), Ladders.geometric(1, 14, 16));

    // A checkpoint does not store the factors below, so changing one changes how every stopped run ends.
    private static final double[] BOLDER = {0.6, 0.8};
    private static final double[] SAFER = {1.25, 1.6, 2.2, 3};
    private static final double[] SAFEST = {4.5, 7, 12, 25, 100, 1000};

    private static final int LONGEST_STAY = 12;
    private static final int COMPLETING_PER_LIMIT = 4;
    private static final int MOST_COMPLETING = 24;

    /** The largest factor by which column generation may move the multipliers from those that the search found. */
    private static final double REACH = 3;

    /** Energy multipliers start lower by this factor, or the policy would stop sending before it became safer. */
    private static final double ENERGY_LAG = 4;

    private static final int AVERAGED_ROUNDS = 20;
    private static final double MOST_CATCH_UP = 1.5;
    private static final double CLEARANCE = 1.1;

    private ClosingRounds() {}

    /**
     * Returns each closing round's factor on the multipliers. With many limits, the search seldom finds a policy that
     * keeps them all, yet mixtures rely on such policies, so the factors above 1 get more rounds.
     */
    static double[] factors(Problem problem, boolean gradual) {
        if (problem.limits().isEmpty() || gradual) {
            return problem.limits().isEmpty() ? new double[0] : GRADUAL.clone();
        }
        int stay = Math.min(LONGEST_STAY, problem.limits().size());
        double[] safer = IntStream.range(0, stay * SAFER.length)
                .mapToDouble(round -> SAFER[round / stay])
                .toArray();
        return Stream.of(BOLDER, safer, SAFEST).flatMapToDouble(Arrays::stream).toArray();
    }

    /**
     * Returns the number of column-generation rounds, each of which learns at the dual prices of the best mixture so
     * far. Limits of different kinds conflict, so scaling all multipliers alike would leave gaps among the candidates.
     */
    static int completing(Problem problem, boolean gradual) {
        return gradual || problem.limitsOnlyOutages()
                ? 0
                : Math.min(
                        MOST_COMPLETING, COMPLETING_PER_LIMIT * problem.limits().size());
    }

    static double[] completingPrices(List<Score> candidates, double[] aims, double[] found, double unit) {
        return new ColumnGeneration.Box(
                        found, Arrays.stream(found).map(unused -> unit).toArray(), REACH)
                .multipliers(MixtureProgram.solve(candidates, aims), aims);
    }

    /**
     * Returns a closing round's multipliers for many users. These oscillate until the search ends, so they restart from
     * their recent mean. A limit that a closing round kept too narrowly then has its multiplier raised further.
     * Every factor is taken to the power {@code pace}. */
    static double[] catchingUp(
            Problem problem, List<RoundRecord> curve, int searched, double[] aims, double unit, double pace) {
        List<RoundRecord> recent = curve.subList(Math.max(0, searched - AVERAGED_ROUNDS), searched);
        double[] prices = new double[aims.length];
        Arrays.setAll(
                prices,
                limit -> recent.stream()
                        .mapToDouble(round -> round.multipliers()[limit])
                        .average()
                        .orElse(0));
        for (int round = searched; round < curve.size(); round++) {
            double[] costs = curve.get(round).estimate().costs();
            double strictness = Math.max(1, GRADUAL[round - searched]);
            for (int limit = 0; limit < aims.length; limit++) {
                double gain = catchUp(problem.limits().get(limit), costs[limit], aims[limit], strictness);
                if (gain > 1) {
                    prices[limit] = Math.max(prices[limit], unit / 10) * Math.pow(Math.min(MOST_CATCH_UP, gain), pace);
                }
            }
        }
        return scaled(problem, true, prices, Math.pow(Math.max(1, GRADUAL[curve.size() - searched]), pace), unit);
    }

    /** Returns the factor on one multiplier. An outage can fall far below its aim; other costs only slightly. */
    private static double catchUp(Limit limit, double cost, double aim, double strictness) {
        double use = limit.use(cost) / limit.use(aim);
        return limit.profile().rare() ? Math.sqrt(Math.sqrt(strictness) * use) : Math.pow(CLEARANCE * use, 2);
    }

    /** Scales the multipliers. A factor above 1 first lifts those near 0, so that slack limits are priced too. */
    static double[] scaled(Problem problem, boolean gradual, double[] multipliers, double factor, double unit) {
        return IntStream.range(0, multipliers.length)
                .mapToDouble(limit -> factor <= 1
                        ? factor * multipliers[limit]
                        : Math.max(multipliers[limit], unit / 10)
                                * (gradual
                                                && problem.limits()
                                                                .get(limit)
                                                                .profile()
                                                                .perPower()
                                                        > 0
                                        ? factor / ENERGY_LAG
                                        : factor))
                .toArray();
    }
}

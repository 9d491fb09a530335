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

/** The multiples of the multipliers found that the closing rounds learn at, to get bolder and safer candidates. */
final class ClosingRounds {
    /** For an actor, which must follow the multipliers step by step: down to a half, and then up from those found. */
    private static final double[] GRADUAL =
            ArrayUtils.addAll(Ladders.geometric(0.8, 0.5, 4), Ladders.geometric(1, 14, 16));

    private static final int LONGEST_STAY = 12;
    private static final int COMPLETING_PER_LIMIT = 4;
    private static final int MOST_COMPLETING = 24;

    /** How far a completing round's multipliers may lie from those found, as a factor. */
    private static final double REACH = 3;

    /** Dearer energy would switch the power off before a safer use of it is found, so its price starts lower by this factor. */
    private static final double ENERGY_LAG = 4;

    private static final int AVERAGED_ROUNDS = 20;
    private static final double MOST_CATCH_UP = 1.5;
    private static final double CLEARANCE = 1.1;

    private ClosingRounds() {}

    /**
     * With many limits, the search seldom sees all of them kept at once, yet most of a mixture's weight goes to such
     * policies. So the more limits there are, the more rounds each safer factor gets.
     */
    static double[] factors(Problem problem, boolean gradual) {
        if (problem.limits().isEmpty() || gradual) {
            return problem.limits().isEmpty() ? new double[0] : GRADUAL.clone();
        }
        int stay = Math.min(LONGEST_STAY, problem.limits().size());
        // The last rounds look for the safest policy of all, so there even the logarithm grows by equal ratios.
        double[] safest = Arrays.stream(Ladders.geometric(Math.log(4.5), Math.log(1000), 6))
                .map(Math::exp)
                .toArray();
        return Stream.of(Ladders.geometric(0.6, 0.8, 2), Ladders.geometric(1.25, 3, 4 * stay), safest)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /**
     * Limits of different kinds pull against each other, so multiples of one set of multipliers leave gaps among the candidates.
     * These first closing rounds fill them, by column generation: each learns at the prices of the best mixture so far.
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
     * Among many users the multipliers swing to the end, and raising all alike still crowds out those that happened to be low. So they
     * start from their recent mean, and a limit that a closing round kept by too little gains on the others.
     */
    static double[] catchingUp(Problem problem, List<RoundRecord> curve, int searched, double[] aims, double unit) {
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
                    prices[limit] = Math.max(prices[limit], unit / 10) * Math.min(MOST_CATCH_UP, gain);
                }
            }
        }
        return scaled(problem, true, prices, Math.max(1, GRADUAL[curve.size() - searched]), unit);
    }

    /** An outage can fall to a fraction of its aim, and throughput or energy can only get a little clear of theirs. */
    private static double catchUp(Limit limit, double cost, double aim, double strictness) {
        double use = limit.use(cost) / limit.use(aim);
        return limit.profile().rare() ? Math.sqrt(Math.sqrt(strictness) * use) : Math.pow(CLEARANCE * use, 2);
    }

    /** A limit that cost nothing at the optimum must also be priced in a safer candidate. */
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

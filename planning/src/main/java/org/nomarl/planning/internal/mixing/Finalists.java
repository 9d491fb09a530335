package org.nomarl.planning.internal.mixing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.pass.Prices;

/** Picks the policies most likely to be in the best mixture, from those scored on the same episodes. */
public final class Finalists {
    private static final double PRICE_STEP = 3;

    private Finalists() {}

    /**
     * Returns indices into {@code scores}, starting with the members of the best mixture. The rest maximise the
     * Lagrangian at the mixture's multipliers and at multiples of them in turn, because multipliers estimated from a
     * few outages are noisy and a mixture needs both safer and bolder members. Duplicate scores are skipped.
     *
     * @param leastWeight a member of the mixture with no more weight than this must compete like the others
     * @param multipliers turns the mixture's multipliers into those to rank by
     */
    public static List<Integer> select(
            List<Score> scores, double[] aims, int count, double leastWeight, UnaryOperator<double[]> multipliers) {
        return select(scores, aims, count, leastWeight, multipliers, false);
    }

    /** As {@link #select}, for distinct policies scored on few episodes. These often tie by chance, so ties are kept. */
    public static List<Integer> selectKeepingTies(
            List<Score> scores, double[] aims, int count, UnaryOperator<double[]> multipliers) {
        return select(scores, aims, count, 0, multipliers, true);
    }

    private static List<Integer> select(
            List<Score> scores,
            double[] aims,
            int count,
            double leastWeight,
            UnaryOperator<double[]> multipliers,
            boolean keepsTies) {
        MixtureProgram.Weighting mixture = MixtureProgram.solve(scores, aims);
        List<Integer> chosen = IntStream.range(0, scores.size())
                .filter(at -> mixture.weights()[at] > leastWeight)
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        double[] prices = multipliers.apply(mixture.multipliers());
        for (int turn = 0; chosen.size() < count; turn++) {
            Prices priced = Prices.of(MathArrays.scale(factor(turn), prices));
            Optional<Integer> next = IntStream.range(0, scores.size())
                    .boxed()
                    .filter(at -> keepsTies
                            ? !chosen.contains(at)
                            : chosen.stream().noneMatch(taken -> isAlike(scores.get(at), scores.get(taken))))
                    .max(Comparator.comparingDouble(
                            at -> mixture.feasible() ? priced.value(scores.get(at)) : nearness(scores.get(at), aims)));
            if (next.isEmpty()) {
                break;
            }
            chosen.add(next.get());
        }
        return chosen;
    }

    /** The price scale: 1 on even turns, and {@code PRICE_STEP} to the powers 1, −1 and 2 in rotation on odd ones. */
    private static double factor(int turn) {
        int between = turn / 2 % 3;
        return turn % 2 == 0 ? 1 : Math.pow(PRICE_STEP, between == 1 ? -1 : 1 + between / 2.0);
    }

    /** Ranks policies when no mixture meets the aims: the least excess comes first, and the objective breaks ties. */
    private static double nearness(Score score, double[] aims) {
        return 1e-6 * score.objective()
                - IntStream.range(0, aims.length)
                        .mapToDouble(at -> Math.log(Math.max(1, score.costs()[at] / (aims[at] + Double.MIN_NORMAL))))
                        .sum();
    }

    private static boolean isAlike(Score one, Score other) {
        return Double.compare(one.objective(), other.objective()) == 0 && Arrays.equals(one.costs(), other.costs());
    }
}

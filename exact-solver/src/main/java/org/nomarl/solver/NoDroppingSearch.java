package org.nomarl.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.ForwardPass;
import org.nomarl.planning.internal.pass.Prices;

/**
 * Searches for the best mixture of policies that {@link Dropping drop} nothing on purpose. It is column generation
 * whose oracle raises a dropped user's multiplier until the backward pass serves that user. The oracle is not exact, so
 * the result is not proved optimal.
 */
final class NoDroppingSearch {
    /** A payload is hopeless if it stays unsent even at an outage price of this many times (λ + episode reward). */
    private static final double HOPELESS_PRICE = 100;

    /** A dropped user's multiplier grows by this factor up to {@code MOST_RAISES} times; the last step is bisected. */
    private static final double RAISE = 4;

    private static final int MOST_RAISES = 12;
    private static final int BISECTIONS = 7;

    /** The floor from which a multiplier is raised, as a share of the reward's weight plus all multipliers. */
    private static final double LEAST_PRICE = 1e-3;

    private static final int MOST_COLUMNS = 60;
    private static final double TOLERANCE = 1e-6;

    private record Scored(Mixture policy, Score score) {}

    private final Problem problem;
    private final AckModel model;
    private final BackwardPass pass;
    private final FeatureGrid grid;
    private final boolean gridded;
    private final Solution unrestricted;
    private final Prices dutiful;
    private final double[] hopeless;

    /** On a grid the unserved shares are only estimates, so every policy there is given a {@link LastAttempt}. */
    NoDroppingSearch(AckModel model, BackwardPass pass, FeatureGrid grid, boolean gridded, Solution unrestricted) {
        this.model = model;
        this.pass = pass;
        this.grid = grid;
        this.gridded = gridded;
        this.unrestricted = unrestricted;
        problem = model.problem();
        double[] found = unrestricted.multipliers();
        double episodeReward = 1 + Math.abs(unrestricted.score().objective());
        dutiful = Prices.of(IntStream.range(0, found.length)
                .mapToDouble(at -> problem.limits().get(at).profile().rare()
                        ? HOPELESS_PRICE * (found[at] + episodeReward)
                        : found[at])
                .toArray());
        hopeless = greedy(dutiful).score().unserved();
    }

    private Scored greedy(Prices prices) {
        BackwardPass.Greedy best = pass.wholePlan(prices, grid);
        Mixture policy = Mixture.of(problem, best.policy());
        return new Scored(
                policy, best.score().withUnserved(ForwardPass.unserved(policy, model, ForwardPass.EVERY_STATE)));
    }

    private List<UserProcess> dropped(Prices prices) {
        return Dropping.droppedBeyond(problem, greedy(prices).score(), hopeless);
    }

    /** Raises the multipliers in {@code asked} as little as the search can, until no user is dropped. */
    private Prices admissible(Prices asked) {
        double least = LEAST_PRICE
                * (asked.rewardWeight() + Arrays.stream(asked.multipliers()).sum());
        Prices low = asked;
        Prices high = asked;
        int raises = 0;
        for (List<UserProcess> dropped = dropped(asked); !dropped.isEmpty(); dropped = dropped(high)) {
            if (++raises > MOST_RAISES) {
                return dutiful;
            }
            low = high;
            high = raised(low, dropped, least);
        }
        for (int halving = 0; raises > 0 && halving < BISECTIONS; halving++) {
            Prices middle = new Prices(
                    asked.rewardWeight(),
                    MathArrays.scale(0.5, MathArrays.ebeAdd(low.multipliers(), high.multipliers())));
            if (dropped(middle).isEmpty()) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    private Prices raised(Prices prices, List<UserProcess> dropped, double least) {
        Set<Integer> users = dropped.stream().map(UserProcess::user).collect(Collectors.toSet());
        double[] multipliers = prices.multipliers();
        return new Prices(
                prices.rewardWeight(),
                IntStream.range(0, multipliers.length)
                        .mapToDouble(
                                at -> users.contains(problem.limits().get(at).user())
                                        ? RAISE * Math.max(least, multipliers[at])
                                        : multipliers[at])
                        .toArray());
    }

    /** The greedy policy at admissible prices, with a {@link LastAttempt} if it might leave too much unserved. */
    private Scored attempting(Prices prices) {
        Scored plain = greedy(prices);
        if (!gridded && Dropping.dropped(problem, plain.score()).isEmpty()) {
            return plain;
        }
        Mixture policy = LastAttempt.addTo(plain.policy());
        return new Scored(
                policy,
                ForwardPass.score(policy, model, ForwardPass.EVERY_STATE, null)
                        .withUnserved(ForwardPass.unserved(policy, model, ForwardPass.EVERY_STATE)));
    }

    /** A policy that drops nothing, at the nearest admissible multipliers to these. */
    Mixture policyAt(double[] multipliers) {
        return attempting(admissible(Prices.of(multipliers))).policy();
    }

    /** One deterministic policy, at the nearest admissible multipliers to the unrestricted solution's. */
    Solution deterministic() {
        Scored found = attempting(admissible(Prices.of(unrestricted.multipliers())));
        return solution(found.policy(), found.score());
    }

    Solution mixture() {
        if (!gridded && unrestricted.policy().components().stream().allMatch(this::dropsNothing)) {
            return unrestricted;
        }
        ColumnGeneration<PairedPasses.Column> columns = new ColumnGeneration<>(
                unrestricted.score().objective() == 0
                        ? MixtureProgram.leastUse(problem.limitBounds())
                        : new MixtureProgram(problem.limitBounds()),
                asked -> asked.stream()
                        .map(this::admissible)
                        .map(prices -> new PairedPasses.Column(
                                prices, attempting(prices).score()))
                        .toList());
        columns.generate(dutiful, Prices.of(unrestricted.multipliers()));
        if (columns.reachFeasibility(TOLERANCE, MOST_COLUMNS)) {
            columns.improve(TOLERANCE, MOST_COLUMNS);
        }
        double[] weights = columns.weighting().weights();
        int[] used =
                IntStream.range(0, weights.length).filter(at -> weights[at] > 0).toArray();
        return solution(
                Mixture.blend(
                        Arrays.stream(used)
                                .mapToObj(at -> attempting(
                                                columns.columns().get(at).prices())
                                        .policy())
                                .toList(),
                        Arrays.stream(used).mapToDouble(at -> weights[at]).toArray()),
                ScoreFigures.withoutRoundingExcess(problem, columns.score()));
    }

    private boolean dropsNothing(Mixture.Component part) {
        double[] unserved = ForwardPass.unserved(Mixture.of(problem, part.policy()), model, ForwardPass.EVERY_STATE);
        return Dropping.dropped(problem, unrestricted.score().withUnserved(unserved))
                .isEmpty();
    }

    /** A solution whose duality gap includes its distance from the unrestricted optimum. */
    private Solution solution(Mixture policy, Score score) {
        boolean feasible = score.keepsLimits(problem);
        double gap =
                unrestricted.dualityGap() + Math.max(0, unrestricted.score().objective() - score.objective());
        return new Solution(
                feasible,
                policy,
                score,
                unrestricted.multipliers(),
                feasible ? gap : Double.NaN,
                feasible ? new double[0] : score.outage(),
                unrestricted.throughputError(),
                unrestricted.integration(),
                new double[0]);
    }
}

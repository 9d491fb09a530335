package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.ColumnGeneration;
import org.nomarl.planning.internal.mixing.MixtureProgram;
import org.nomarl.planning.internal.relaxation.IndexPolicySearch.Candidate;

/**
 * Column generation over simulated index policies. At the best multipliers many choices tie, such as who gets the
 * packets or whether they are worth their energy. Any one policy takes one side, so only a mixture strikes the balance.
 */
final class ColumnSearch {
    private static final int FEWEST_COLUMNS = 30;
    private static final int COLUMNS_PER_LIMIT = 3;

    /** The most episodes of all columns, and those of the final mixture's members, as multiples of the search's. */
    private static final long COLUMN_SHARE = 2;

    private static final double MEMBERS_SHARE = 0.4;

    /** The search ends within this share of the bound, or after {@code PATIENCE} columns gain under {@code LEAST_GAIN} of it. */
    private static final double NEAR_ENOUGH = 0.015;

    private static final int PATIENCE = 10;
    private static final int PATIENCE_WHILE_INFEASIBLE = 40;
    private static final double LEAST_GAIN = 0.002;

    /** Giving up has a known probability and needs no margin, so it wins a tie with a policy that loses as much by itself. */
    private static final double PREFERENCE_FOR_GIVING_UP = 1.2;

    /** Ranks every mixture that breaks a limit below every one that keeps them. */
    private static final double FAR_BELOW = 1e9;

    /** A candidate with fewer outages than this cannot be told from one that has none. */
    private static final double UNRESOLVED_OUTAGES = 4;

    /** The standard deviations, taken in turn, by which the multipliers' logarithms are moved while no column helps. */
    private static final double[] JITTERS = {0.5, 0.02, 0.15};

    /** The first trust region, as a factor on multipliers. It grows while new columns do not help. */
    private static final double FIRST_REACH = 1.1;

    private static final double LARGEST_REACH = 3;

    private final IndexPolicySearch search;
    private final Problem problem;
    private final double[] found;
    private final double[] scales;
    private final double bound;
    private final double[] gains;
    private final NormalizedGaussianSampler noise;
    private final List<Candidate> candidates;

    /**
     * Starts from the {@code tuned} candidates, of which the last is the safest.
     *
     * @param gains by limit, the objective that a unit of unused cost will still earn by giving up
     */
    ColumnSearch(
            DualDescent.DualSolution prices,
            IndexPolicySearch search,
            List<Candidate> tuned,
            double[] gains,
            long seed) {
        this.search = search;
        this.gains = gains;
        problem = prices.regions().problem();
        found = prices.multipliers();
        bound = prices.bound();
        scales = MultiplierSteps.scales(problem, prices.regions().whole().unit());
        noise = ZigguratSampler.NormalizedGaussian.of(Seeds.stream(seed));
        candidates = new ArrayList<>(tuned);
    }

    /** Adds candidates until a mixture keeps these aims and is near the bound or stops improving, and returns all. */
    List<Candidate> generate(double[] aims) {
        double[] reachable = reachable(aims, candidates.get(candidates.size() - 1));
        CongestionMargins tuned = candidates.get(0).margins();
        int most = FEWEST_COLUMNS + COLUMNS_PER_LIMIT * aims.length;
        double reach = FIRST_REACH;
        double best = Double.NEGATIVE_INFINITY;
        for (int column = 0, idle = 0; column < most && idle < PATIENCE_WHILE_INFEASIBLE; column++) {
            MixtureProgram.Weighting weighting = mix(candidates, reachable, gains);
            double value = weighting.feasible() ? value(weighting, reachable) : -weighting.excess() - FAR_BELOW;
            boolean improved =
                    value > best + (weighting.feasible() ? LEAST_GAIN * Math.abs(bound) : 0.1 * weighting.excess());
            idle = improved ? 0 : idle + 1;
            best = improved ? value : best;
            reach = improved ? reach : Math.min(LARGEST_REACH, Math.pow(reach, 1.5));
            if (weighting.feasible()
                    && (problem.objective().isConstant()
                            || onlyFloorsTie()
                            || idle >= PATIENCE
                            || value >= bound - NEAR_ENOUGH * Math.abs(bound))) {
                if (!measureAgain(weighting)) {
                    break;
                }
            } else {
                candidates.add(search.repriced(
                        idle % 4 == 3 ? CongestionMargins.NONE : tuned,
                        multipliers(weighting, reachable, reach, idle),
                        search.episodes() * COLUMN_SHARE / most,
                        candidates.size()));
            }
        }
        return candidates;
    }

    /** Ties between floors are broken within a policy, so further columns would not help. */
    private boolean onlyFloorsTie() {
        return IndexPolicy.hasCompetingFloors(problem) && !problem.band().limitsEnergy();
    }

    /** The search's episodes are too few to resolve a tight outage limit, so matching the safest policy is enough. */
    private double[] reachable(double[] aims, Candidate safest) {
        double unresolved = UNRESOLVED_OUTAGES / safest.tally().episodes();
        double[] least = safest.score().costs();
        return IntStream.range(0, aims.length)
                .mapToDouble(at -> problem.limits().get(at).profile().rare()
                        ? Math.max(aims[at], Math.min(least[at], unresolved))
                        : aims[at])
                .toArray();
    }

    private double[] multipliers(MixtureProgram.Weighting weighting, double[] aims, double reach, int idle) {
        double[] duals = weighting.multipliers();
        boolean[] slack = new boolean[duals.length];
        for (int at = 0; at < duals.length; at++) {
            slack[at] = duals[at] == 0;
            duals[at] += weighting.feasible() ? gains[at] : 0;
        }
        double[] multipliers = new ColumnGeneration.Box(found, scales, reach).multipliers(weighting, aims);
        // The policies only approximate the best response, so the same multipliers would give the same column.
        double spread = idle == 0 ? 0 : JITTERS[idle % JITTERS.length];
        // Giving up will spend a slack outage limit, so its multiplier stays.
        Arrays.setAll(
                multipliers,
                at -> slack[at] && gains[at] > 0
                        ? found[at]
                        : MultiplierSteps.stepped(multipliers[at], scales[at], spread * noise.sample()));
        return multipliers;
    }

    /** The best mixture within the aims. Outage is charged at the {@code gains}, as giving up could have used it. */
    static MixtureProgram.Weighting mix(List<Candidate> among, double[] aims, double[] gains) {
        return MixtureProgram.solve(
                among.stream()
                        .map(Candidate::score)
                        .map(score -> new Score(
                                score.objective() - PREFERENCE_FOR_GIVING_UP * earned(gains, score.costs()),
                                score.costs()))
                        .toList(),
                aims);
    }

    private double value(MixtureProgram.Weighting weighting, double[] aims) {
        Score mixed = Score.mix(candidates.stream().map(Candidate::score).toList(), weighting.weights());
        return mixed.objective() + earned(gains, MathArrays.ebeSubtract(aims, mixed.costs()));
    }

    /** What these costs would earn if they were spent on giving up. A scenario may have no limit at all. */
    private static double earned(double[] gains, double[] costs) {
        return gains.length == 0 ? 0 : MathArrays.linearCombination(gains, costs);
    }

    /** A mixture favours candidates that were lucky, so its members get more episodes. Returns whether any did. */
    private boolean measureAgain(MixtureProgram.Weighting weighting) {
        boolean any = false;
        for (int at = 0; at < candidates.size(); at++) {
            Candidate member = candidates.get(at);
            long wanted = (long) (MEMBERS_SHARE * search.episodes() * weighting.weights()[at]);
            if (2 * member.tally().episodes() < wanted) {
                search.measureAgain(member, wanted - member.tally().episodes());
                any = true;
            }
        }
        return any;
    }
}

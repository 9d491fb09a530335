package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.models.internal.choice.UserContexts;

/** Builds index policies from one solution of the dual, for any congestion margins and multipliers. */
public final class IndexPolicyFactory {
    private static final double[] SCALES = {1, 0.85, 0.65, 1.15, 1.4, 1.8, 2.5};

    /** If all scales together would need more marginal values than this, a policy has only the scale 1. */
    private static final double MOST_MARGINAL_VALUES = 8e6;

    /** The bounds that choose a scale are computed once, at this typical factor on the outage multipliers. */
    private static final double USUAL_URGENCY = 2;

    private static final int SKETCH_DRAWS = 8;
    private static final double TIE_BREAK = 0.02;

    private final DualDescent.DualSolution found;
    private final @Nullable MarginalValues learned;
    private final CoupledProblem whole;
    private final Problem problem;
    private final UserContexts contexts;
    private final int silence;

    /** The dual bound's terms, {@code [region][price scale]}. Their marginal values are placeholders. */
    private final IndexPolicy.PriceScale[][] boundTerms;

    /** If {@code learned} is null, marginal values come from each user's backward induction. */
    public IndexPolicyFactory(DualDescent.DualSolution found, @Nullable MarginalValues learned) {
        this(found, learned, SlotSubproblem.ROUGH_DRAWS);
    }

    /** A quick, untuned policy to gather experience with. It samples few contexts, since each needs a matching. */
    public static Mixture untunedPolicy(DualDescent.DualSolution found, @Nullable MarginalValues learned) {
        return new IndexPolicyFactory(found, learned, SKETCH_DRAWS).usual();
    }

    private IndexPolicyFactory(DualDescent.DualSolution found, @Nullable MarginalValues learned, int draws) {
        this.learned = learned;
        this.found = found;
        whole = found.regions().whole();
        problem = whole.problem();
        contexts = new UserContexts(problem, whole.model().grid(), History.none());
        silence = Effect.quietest(problem);
        double tableEntries = found.regions().regionProblems().stream()
                        .mapToDouble(CoupledProblem::userProblemsWork)
                        .sum()
                / 4;
        int scaleCount = tableEntries * SCALES.length <= MOST_MARGINAL_VALUES
                        && problem.processes().size() > 1
                ? SCALES.length
                : 1;
        boundTerms = inRegions(
                scaleCount,
                (duals, scale) -> boundTermsAt(
                        duals.scaled(left -> SCALES[scale], urgent(found.multipliers(), USUAL_URGENCY)),
                        scaleCount,
                        draws));
    }

    /** The price scales at which an index policy may have marginal values. */
    public static double[] priceScales() {
        return SCALES.clone();
    }

    /** The factor on a slot's prices, rising linearly from 1 in the first slot to 1 + the premium in the last. */
    public static double lateFactor(double latePremium, int slots, int slotsLeft) {
        return 1 + latePremium * (slots - slotsLeft) / Math.max(1, slots - 1);
    }

    /**
     * A factory for other multipliers, whose prices are solved again if that is quick. A price includes what the energy and
     * the displaced packets are worth, so the old ones would mislead. Learned marginal values cannot follow new prices.
     */
    IndexPolicyFactory repriced(double[] multipliers, long seed) {
        return learned != null
                ? this
                : DualDescent.repriced(found, multipliers, seed)
                        .map(other -> new IndexPolicyFactory(other, null, SKETCH_DRAWS))
                        .orElse(this);
    }

    /** The policy at the congestion margins from which the search starts. */
    private Mixture usual() {
        return plan(CongestionMargins.at(CongestionMargins.ORIGIN), found.multipliers());
    }

    /** The lattice coordinates to tune, in order. Caution needs several scales, and blocking a backward induction. */
    int[] margins() {
        return IntStream.of(2, 1, 0, 3)
                .filter(margin -> margin == 3 ? hasSeveralScales() : margin != 1 || learned == null)
                .toArray();
    }

    private static MarginalValues scaled(MarginalValues marginalValues, double factor) {
        return places -> marginalValues.of(places).stream()
                .<IntToDoubleFunction>map(
                        computeMarginalValues -> rate -> factor * computeMarginalValues.applyAsDouble(rate))
                .toList();
    }

    private boolean hasSeveralScales() {
        return boundTerms[0].length > 1;
    }

    private IndexPolicy.PriceScale[][] inRegions(
            int scaleCount, BiFunction<DualVariables, Integer, IndexPolicy.PriceScale> making) {
        List<IndexPolicy.PriceScale> all = IntStream.range(
                        0, found.dualsByRegion().size() * scaleCount)
                .parallel()
                .mapToObj(at -> making.apply(found.dualsByRegion().get(at / scaleCount), at % scaleCount))
                .toList();
        return IntStream.range(0, found.dualsByRegion().size())
                .mapToObj(region -> all.subList(region * scaleCount, (region + 1) * scaleCount)
                        .toArray(IndexPolicy.PriceScale[]::new))
                .toArray(IndexPolicy.PriceScale[][]::new);
    }

    private double[] urgent(double[] multipliers, double urgency) {
        return IntStream.range(0, multipliers.length)
                .mapToDouble(at ->
                        multipliers[at] * (problem.limits().get(at).profile().rare() ? urgency : 1))
                .toArray();
    }

    /** Raises each multiplier of an outage or an age a little, since at 0 its user would have no reason to be served. */
    static double[] floored(CoupledProblem coupled, double[] multipliers) {
        return IntStream.range(0, multipliers.length)
                .mapToDouble(at -> {
                    Limit limit = coupled.problem().limits().get(at);
                    return multipliers[at]
                            + (limit.profile().chargedByProcess() && limit.isStated()
                                    ? 0.02 * coupled.unit() * coupled.problem().deliveriesPerCost(limit)
                                    : 0);
                })
                .toArray();
    }

    /** Tabulates the two terms of the dual bound by which a policy chooses its price scale. */
    private IndexPolicy.PriceScale boundTermsAt(DualVariables duals, int scaleCount, int draws) {
        double[] supply = new double[problem.slots() + 1];
        float[][][] payments = new float[problem.processes().size()][supply.length][0];
        CoupledProblem coupled = duals.coupled();
        for (int left = 1; scaleCount > 1 && left < supply.length; left++) {
            supply[left] = supply[left - 1] + new SlotSubproblem(coupled, left, false).estimatedReward(duals, draws);
        }
        for (int at = 0; scaleCount > 1 && at < payments.length; at++) {
            UserSubproblem subproblem =
                    new UserSubproblem(coupled, problem.processes().get(at));
            subproblem.solve(duals, 0);
            payments[at] = Arrays.stream(subproblem.costToGo)
                    .map(IndexPolicyFactory::floats)
                    .toArray(float[][]::new);
        }
        return new IndexPolicy.PriceScale(supply, payments, payments);
    }

    private static float[] floats(double[] values) {
        float[] rounded = new float[values.length];
        for (int at = 0; at < values.length; at++) {
            rounded[at] = (float) values[at];
        }
        return rounded;
    }

    /** The index policy at these margins and multipliers, as a mixture of one. */
    public Mixture plan(CongestionMargins margins, double[] multipliers) {
        double[] raised = floored(whole, urgent(multipliers, margins.urgency()));
        IndexPolicy.PriceScale[][] scales = inRegions(boundTerms[0].length, (duals, scale) -> {
            DualVariables adjusted = duals.scaled(
                    left -> SCALES[scale] * lateFactor(margins.latePremium(), problem.slots(), left), raised);
            IndexPolicy.PriceScale terms = boundTerms[found.dualsByRegion().indexOf(duals)][scale];
            return new IndexPolicy.PriceScale(
                    MathArrays.scale(1 - margins.caution(), terms.supply()),
                    terms.payments(),
                    problem.processes().stream()
                            .map(process -> {
                                UserSubproblem subproblem = new UserSubproblem(duals.coupled(), process);
                                if (learned == null) {
                                    subproblem.computeMarginalValues(adjusted, margins.blockingProbability());
                                } else {
                                    subproblem.computeMarginalValues(
                                            scaled(learned, margins.factorOnLearnedValues()), SCALES[scale], raised);
                                }
                                return subproblem.table;
                            })
                            .toArray(float[][][]::new));
        });
        DualVariables overall = DualVariables.free(whole).scaled(left -> 1, raised);
        return Mixture.of(
                problem,
                new IndexPolicy(
                        whole.catalog(),
                        contexts,
                        overall.earnings(1),
                        overall.powerPrice(),
                        found.regions().parts(),
                        whole.chains().stream().mapToInt(UserChain::classes).toArray(),
                        scales,
                        silence,
                        true,
                        IndexPolicy.hasCompetingFloors(problem) ? TIE_BREAK : 0));
    }
}

package org.nomarl.planning.internal.priced;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.models.internal.choice.UserContexts;

/** Makes plans from one set of prices. */
public final class PlanMaker {
    private static final double[] LEVELS = {1, 0.85, 0.65, 1.15, 1.4, 1.8, 2.5};

    /** Beyond so many worths, a plan has only the prices' own level. */
    private static final double MOST_WORTHS = 8e6;

    /** The users' payments are worked out once, for outages at this multiple of their multipliers, as usual plans have it. */
    private static final double USUAL_URGENCY = 2;

    private static final int SKETCH_DRAWS = 8;

    private final PriceSearch.Found found;
    private final @Nullable Worths learned;
    private final Market whole;
    private final Problem problem;
    private final UserContexts contexts;
    private final int silence;

    /** By region and level, without worths. */
    private final PricedPolicy.Level[][] outlooks;

    /** Without learned worths, they come from each user's backward pass. */
    public PlanMaker(PriceSearch.Found found, @Nullable Worths learned) {
        this(found, learned, Seller.ROUGH_DRAWS);
    }

    /** A plan to gather experience with. It foresees each slot's earnings from few draws of the contexts, since each takes a matching. */
    public static Mixture sketch(PriceSearch.Found found, @Nullable Worths learned) {
        return new PlanMaker(found, learned, SKETCH_DRAWS).usual();
    }

    private PlanMaker(PriceSearch.Found found, @Nullable Worths learned, int draws) {
        this.learned = learned;
        this.found = found;
        whole = found.regions().whole();
        problem = whole.problem();
        contexts = new UserContexts(problem, whole.law().grid(), History.none());
        silence = Effect.quietest(problem);
        double worths = found.regions().markets().stream()
                        .mapToDouble(Market::buyersWork)
                        .sum()
                / 4;
        int levels = worths * LEVELS.length <= MOST_WORTHS && problem.reliable().size() > 1 ? LEVELS.length : 1;
        outlooks = inRegions(
                levels,
                (tariff, level) -> outlook(
                        tariff.scaled(left -> LEVELS[level], urgent(found.multipliers(), USUAL_URGENCY)),
                        levels,
                        draws));
    }

    /** The factors on the prices for which plans have worths. */
    public static double[] levels() {
        return LEVELS.clone();
    }

    /** The factor on a slot's prices, where the last slot is dearer than the first by this share. */
    public static double dearness(double dearer, int slots, int slotsLeft) {
        return 1 + dearer * (slots - slotsLeft) / Math.max(1, slots - 1);
    }

    /** The plan with the first hedges that a search tries. */
    private Mixture usual() {
        return plan(Hedges.at(Hedges.FIRST), found.multipliers());
    }

    /** Learned worths take two of the hedges as one factor, so one of those is enough. */
    int[] hedges() {
        return IntStream.of(2, 1, 0, 3)
                .filter(hedge -> hedge == 3 ? hasLevels() : hedge != 1 || learned == null)
                .toArray();
    }

    private static Worths scaled(Worths worths, double factor) {
        return places -> worths.of(places).stream()
                .<IntToDoubleFunction>map(worth -> rate -> factor * worth.applyAsDouble(rate))
                .toList();
    }

    private boolean hasLevels() {
        return outlooks[0].length > 1;
    }

    private PricedPolicy.Level[][] inRegions(int levels, BiFunction<Tariff, Integer, PricedPolicy.Level> making) {
        List<PricedPolicy.Level> all = IntStream.range(0, found.tariffs().size() * levels)
                .parallel()
                .mapToObj(at -> making.apply(found.tariffs().get(at / levels), at % levels))
                .toList();
        return IntStream.range(0, found.tariffs().size())
                .mapToObj(region ->
                        all.subList(region * levels, (region + 1) * levels).toArray(PricedPolicy.Level[]::new))
                .toArray(PricedPolicy.Level[][]::new);
    }

    private double[] urgent(double[] multipliers, double urgency) {
        return IntStream.range(0, multipliers.length)
                .mapToDouble(at -> multipliers[at] * (problem.limits().get(at).countsEvents() ? urgency : 1))
                .toArray();
    }

    /** A price of nothing would leave a user no reason to be served soon, or at all. */
    static double[] floored(Market market, double[] multipliers) {
        return IntStream.range(0, multipliers.length)
                .mapToDouble(at ->
                        multipliers[at] + (market.problem().limits().get(at).countsEvents() ? 0.02 * market.unit() : 0))
                .toArray();
    }

    private PricedPolicy.Level outlook(Tariff tariff, int levels, int draws) {
        double[] supply = new double[problem.slots() + 1];
        float[][][] payments = new float[problem.reliable().size()][supply.length][0];
        Market market = tariff.market();
        for (int left = 1; levels > 1 && left < supply.length; left++) {
            supply[left] = supply[left - 1] + new Seller(market, left, false).earnsRoughly(tariff, draws);
        }
        for (int at = 0; levels > 1 && at < payments.length; at++) {
            Buyer buyer = new Buyer(market, problem.reliable().get(at));
            buyer.buy(tariff, 0);
            payments[at] = Arrays.stream(buyer.costs).map(PlanMaker::floats).toArray(float[][]::new);
        }
        return new PricedPolicy.Level(supply, payments, payments);
    }

    private static float[] floats(double[] values) {
        float[] rounded = new float[values.length];
        for (int at = 0; at < values.length; at++) {
            rounded[at] = (float) values[at];
        }
        return rounded;
    }

    public Mixture plan(Hedges hedges, double[] multipliers) {
        double[] raised = floored(whole, urgent(multipliers, hedges.urgency()));
        PricedPolicy.Level[][] levels = inRegions(outlooks[0].length, (tariff, level) -> {
            Tariff hedged =
                    tariff.scaled(left -> LEVELS[level] * dearness(hedges.dearer(), problem.slots(), left), raised);
            PricedPolicy.Level outlook = outlooks[found.tariffs().indexOf(tariff)][level];
            return new PricedPolicy.Level(
                    MathArrays.scale(1 - hedges.caution(), outlook.supply()),
                    outlook.payments(),
                    problem.reliable().stream()
                            .map(payload -> {
                                Buyer buyer = new Buyer(tariff.market(), payload);
                                if (learned == null) {
                                    buyer.value(hedged, hedges.blocked());
                                } else {
                                    buyer.value(scaled(learned, hedges.onLearnedWorths()), LEVELS[level], raised);
                                }
                                return buyer.table;
                            })
                            .toArray(float[][][]::new));
        });
        Tariff overall = Tariff.free(whole).scaled(left -> 1, raised);
        return Mixture.of(
                problem,
                new PricedPolicy(
                        whole.offers(),
                        contexts,
                        overall.earnings(1),
                        overall.powerPrice(),
                        found.regions().parts(),
                        whole.chains().stream().mapToInt(UserChain::classes).toArray(),
                        levels,
                        silence));
    }
}

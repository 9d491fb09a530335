package org.nomarl.planning.internal.priced;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.nomarl.env.Limit;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.internal.choice.Matching;

/** One region's users and access point, with its prices. The bound's slope by a price is what is sold less what is bought. */
final class Exchange {
    final Tariff tariff;

    private final Market market;
    private final long seed;
    private final boolean listed;
    private final boolean parallel;
    private final List<Buyer> buyers;
    private final List<Seller> sellers;
    private final List<ContextDraws> draws;
    private final double[][][] bought;
    private final Steps[][] priceSteps;
    private final List<Steps> userSteps;

    /** The multipliers are shared with the other regions. Joint contexts are {@code listed}, or else drawn. */
    Exchange(Market market, double[] multipliers, boolean listed, boolean parallel, long seed) {
        this.market = market;
        this.listed = listed;
        this.parallel = parallel;
        this.seed = seed;
        Problem problem = market.problem();
        tariff = new Tariff(market, Tariff.free(market).prices(), multipliers);
        buyers = problem.reliable().stream()
                .map(payload -> new Buyer(market, payload))
                .toList();
        sellers = IntStream.rangeClosed(1, problem.slots())
                .mapToObj(left -> new Seller(market, left, listed))
                .toList();
        draws = IntStream.range(0, listed ? 0 : problem.slots())
                .mapToObj(slot -> new ContextDraws(market, Seeds.derive(seed, slot)))
                .toList();
        bought = Tariff.free(market).prices();
        priceSteps = Arrays.stream(tariff.prices())
                .map(own -> Arrays.stream(own).map(Steps::new).toArray(Steps[]::new))
                .toArray(Steps[][]::new);
        userSteps = sellers.stream().map(seller -> new Steps(seller.userPrices)).toList();
    }

    private IntStream each(int count) {
        return parallel ? IntStream.range(0, count).parallel() : IntStream.range(0, count);
    }

    /** Lets both sides choose, and moves each price with its excess demand. Returns each limit's cost under those choices. */
    double[] trade(double temperature, int drawCount, double rate, double floor) {
        List<Limit> limits = market.problem().limits();
        double[] costs = new double[limits.size()];
        each(buyers.size() + sellers.size()).forEach(at -> {
            int slot = at - buyers.size();
            if (slot < 0) {
                buyers.get(at).buy(tariff, temperature);
                buyers.get(at).follow(bought[at], costs);
            } else if (listed) {
                sellers.get(slot).sellOverAll(tariff, temperature);
            } else {
                sellers.get(slot).sellInDraws(tariff, draws.get(slot), drawCount);
            }
        });
        each(sellers.size()).forEach(slot -> movePrices(slot, rate, floor));
        Arrays.setAll(
                costs,
                at -> limits.get(at).kind() == Limit.Kind.OUTAGE
                        ? costs[at]
                        : limits.get(at).cost(soldValue(limits.get(at))));
        return costs;
    }

    private void movePrices(int slot, double rate, double floor) {
        Seller seller = sellers.get(slot);
        for (Payload payload : market.problem().reliable()) {
            double[] start = market.chain(payload.user()).start();
            int count = market.services().get(payload.user()).count();
            for (int context = 0; context < start.length; context++) {
                double seen = seller.seen[payload.user()][context];
                for (int at = context * count; seen > 0 && start[context] > 0 && at < (context + 1) * count; at++) {
                    double excess =
                            bought[payload.index()][slot][at] / start[context] - seller.sold[payload.user()][at] / seen;
                    priceSteps[payload.index()][slot].move(at, excess, rate, floor);
                }
            }
        }
        for (int at = 0; at < seller.userPrices.length; at++) {
            userSteps.get(slot).move(at, -seller.unserved[at], rate, floor);
        }
    }

    private double soldValue(Limit limit) {
        return sellers.stream()
                .mapToDouble(seller -> limit.kind() == Limit.Kind.ENERGY
                        ? seller.power * market.problem().band().slotJoules()
                        : market.services().get(limit.user()).packetsOf(seller.sold[limit.user()]))
                .sum();
    }

    /** What each user pays and loses at these prices, by hard choices. */
    double[] payments(Tariff fixed) {
        return each(buyers.size())
                .mapToDouble(at -> buyers.get(at).buy(fixed, 0))
                .toArray();
    }

    /** By slot, the mean of what the access point can earn, and that mean's variance: over so many fresh draws, or all contexts for 0. */
    List<double[]> earnings(Tariff fixed, int drawCount, long stream, boolean thorough) {
        int branches = thorough ? Matching.MOST_BRANCHES : Seller.QUICK_BRANCHES;
        return each(sellers.size())
                .mapToObj(slot -> {
                    if (drawCount == 0) {
                        return new double[] {sellers.get(slot).earnsOverAll(fixed, branches), 0};
                    }
                    SummaryStatistics earned = sellers.get(slot)
                            .earnsInDraws(
                                    fixed,
                                    new ContextDraws(market, Seeds.derive(seed, slot, stream)),
                                    drawCount,
                                    Math.min(branches, Seller.DRAWN_BRANCHES));
                    return new double[] {earned.getMean(), earned.getVariance() / drawCount};
                })
                .toList();
    }
}

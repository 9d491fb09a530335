package org.nomarl.planning.internal.priced;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** The access point in one slot, which picks the action that earns most at the prices. It serves one thread. */
final class Seller {
    /** While prices are searched for, a matching that is nearly the best will do. */
    static final int QUICK_BRANCHES = 60;

    static final int DRAWN_BRANCHES = 400;

    static final int ROUGH_DRAWS = 100;

    private final Market market;
    private final Offers offers;
    private final int slotsLeft;
    private final int[] contexts;

    /** The same among those of all placements. */
    private final int[] overall;

    private final int[] everyone;
    private final double[] values;
    private final double[] given;
    private final double[] weights;

    /** By user, how often each service is given in each context, laid out as prices are. */
    final double[][] sold;

    /** By user and context, the weight of the cases that were looked at. */
    final double[][] seen;

    /** With several subchannels, by joint context and user: a price on serving it, and how far it is served less than once. */
    final double[] userPrices;

    final double[] unserved;
    double power;

    Seller(Market market, int slotsLeft, boolean listsContexts) {
        this.market = market;
        this.slotsLeft = slotsLeft;
        offers = market.offers();
        int users = market.services().size();
        contexts = new int[users];
        overall = new int[users];
        everyone = IntStream.range(0, users).toArray();
        values = new double[offers.serviceCount()];
        given = values.clone();
        weights = new double
                [offers.sections().stream()
                        .mapToInt(section -> Arrays.stream(section.sheets())
                                .mapToInt(Sheet::size)
                                .max()
                                .orElse(0))
                        .sum()];
        seen = market.chains().stream().map(chain -> new double[chain.size()]).toArray(double[][]::new);
        sold = IntStream.range(0, users)
                .mapToObj(user -> new double
                        [seen[user].length * market.services().get(user).count()])
                .toArray(double[][]::new);
        userPrices = new double
                [listsContexts && market.problem().subchannels() > 1 ? ((int) market.jointContexts()) * users : 0];
        unserved = userPrices.clone();
    }

    private void show(double[][] earnings) {
        for (int user = 0; user < contexts.length; user++) {
            int count = offers.firstService()[user + 1] - offers.firstService()[user];
            overall[user] = market.chain(user).first() + contexts[user];
            System.arraycopy(earnings[user], contexts[user] * count, values, offers.firstService()[user], count);
        }
    }

    private double chance() {
        double chance = 1;
        for (int user = 0; user < contexts.length; user++) {
            chance *= market.chain(user).start()[contexts[user]];
        }
        return chance;
    }

    /** The most that it can earn, over every joint context. Where a matching is not proved best, its ceiling counts. */
    double earnsOverAll(Tariff tariff, int branches) {
        double[][] earnings = tariff.earnings(slotsLeft);
        double powerPrice = tariff.powerPrice();
        double earned = 0;
        Arrays.fill(contexts, 0);
        do {
            show(earnings);
            earned += chance() * offers.matching(overall, values, powerPrice).ceiling(branches);
        } while (Market.advance(contexts, everyone, market.chains()));
        return earned;
    }

    /** The same in so many drawn contexts. */
    SummaryStatistics earnsInDraws(Tariff tariff, ContextDraws draws, int count, int branches) {
        double[][] earnings = tariff.earnings(slotsLeft);
        double powerPrice = tariff.powerPrice();
        SummaryStatistics earned = new SummaryStatistics();
        for (int draw = 0; draw < count; draw++) {
            draws.draw(contexts);
            show(earnings);
            earned.addValue(offers.matching(overall, values, powerPrice).ceiling(branches));
        }
        return earned;
    }

    /** The same over all contexts where they are few, and otherwise over draws that are the same at any prices. */
    double earnsRoughly(Tariff tariff, int draws) {
        return market.jointContexts() <= ROUGH_DRAWS
                ? earnsOverAll(tariff, QUICK_BRANCHES)
                : earnsInDraws(tariff, new ContextDraws(market, slotsLeft), draws, QUICK_BRANCHES)
                        .getMean();
    }

    private void clear() {
        Arrays.stream(sold).forEach(own -> Arrays.fill(own, 0));
        Arrays.stream(seen).forEach(own -> Arrays.fill(own, 0));
        power = 0;
    }

    private void book(double weight) {
        for (int user = 0; user < contexts.length; user++) {
            int first = offers.firstService()[user];
            int count = offers.firstService()[user + 1] - first;
            seen[user][contexts[user]] += weight;
            for (int service = 0; service < count; service++) {
                sold[user][contexts[user] * count + service] += weight * given[first + service];
            }
        }
        Arrays.fill(given, 0);
    }

    /** Sells what an auction picks in about so many drawn contexts. */
    void sellInDraws(Tariff tariff, ContextDraws draws, int count) {
        clear();
        double[][] earnings = tariff.earnings(slotsLeft);
        int batches = (count - 1) / Auction.MOST_LANES + 1;
        int lanes = count / batches;
        Auction auction = new Auction(offers, tariff.powerPrice(), lanes);
        for (int batch = 0; batch < batches; batch++) {
            for (int lane = 0; lane < lanes; lane++) {
                draws.draw(contexts);
                show(earnings);
                System.arraycopy(overall, 0, auction.contexts[lane], 0, overall.length);
                for (int service = 0; service < values.length; service++) {
                    auction.values[service][lane] = (float) values[service];
                }
            }
            auction.weigh();
            for (int lane = 0; lane < lanes; lane++) {
                int[] drawn = auction.contexts[lane];
                Arrays.setAll(contexts, user -> drawn[user] - market.chain(user).first());
                auction.award(lane, (sheet, offer, users) -> {
                    sheet.addTo(given, offer, users, 1);
                    power += (double) sheet.powers()[offer] / lanes / batches;
                });
                book(1.0 / lanes / batches);
            }
        }
    }

    /** Sells by a soft maximum in every joint context. Each subchannel chooses alone, and the users' prices keep them apart. */
    void sellOverAll(Tariff tariff, double temperature) {
        clear();
        double[][] earnings = tariff.earnings(slotsLeft);
        double powerPrice = tariff.powerPrice();
        Arrays.fill(contexts, 0);
        int first = 0;
        do {
            show(earnings);
            for (int user = 0; userPrices.length > 0 && user < contexts.length; user++) {
                for (int at = offers.firstService()[user]; at < offers.firstService()[user + 1]; at++) {
                    values[at] -= userPrices[first + user];
                }
            }
            double chance = chance();
            power += chance * sellSoftly(powerPrice, temperature);
            for (int user = 0; userPrices.length > 0 && user < contexts.length; user++) {
                unserved[first + user] = 1
                        - StatUtils.sum(
                                given,
                                offers.firstService()[user],
                                offers.firstService()[user + 1] - offers.firstService()[user]);
            }
            book(chance);
            first += contexts.length;
        } while (Market.advance(contexts, everyone, market.chains()));
    }

    /** Returns the power. */
    private double sellSoftly(double powerPrice, double temperature) {
        int count = 0;
        double best = 0;
        for (Offers.Section section : offers.sections()) {
            Sheet sheet = offers.sheet(section, overall);
            for (int offer = 0; offer < sheet.size(); offer++, count++) {
                weights[count] = sheet.value(offer, section.users().length, values, powerPrice);
                best = weights[count] > best ? weights[count] : best;
            }
        }
        double total = Buyer.weight(-best / temperature);
        for (int at = 0; at < count; at++) {
            weights[at] = Buyer.weight((weights[at] - best) / temperature);
            total += weights[at];
        }
        double perWeight = market.problem().subchannels() / total;
        double used = 0;
        int at = 0;
        for (Offers.Section section : offers.sections()) {
            Sheet sheet = offers.sheet(section, overall);
            for (int offer = 0; offer < sheet.size(); offer++, at++) {
                if (weights[at] > 0) {
                    sheet.addTo(given, offer, section.users().length, perWeight * weights[at]);
                    used += perWeight * weights[at] * sheet.powers()[offer];
                }
            }
        }
        return used;
    }
}

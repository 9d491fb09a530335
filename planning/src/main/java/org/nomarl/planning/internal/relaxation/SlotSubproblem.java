package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.nomarl.models.internal.choice.BatchedMatching;
import org.nomarl.models.internal.choice.Matching;
import org.nomarl.models.internal.choice.TransmissionCatalog;
import org.nomarl.models.internal.choice.TransmissionTable;

/**
 * The access point's subproblem in one slot: in each joint context, choose the action with the most reward R, which is
 * packets and prices less the multipliers' costs. The services that it gives are the supply. Not thread-safe.
 */
final class SlotSubproblem {

    static final int DRAWN_BRANCHES = 400;

    static final int ROUGH_DRAWS = 100;

    private final CoupledProblem coupled;
    private final TransmissionCatalog catalog;
    private final int slotsLeft;
    private final int[] contexts;

    /** Each user's context numbered over all placements, whereas {@link #contexts} numbers it within the region. */
    private final int[] globalContexts;

    private final int[] everyone;

    /** Each service's reward in the current joint context, {@code [firstService[user] + service]}. */
    private final double[] values;

    private final double[] given;
    private final double[] weights;

    /** The probability of a context and of giving a service in it, {@code [user][context * services + service]}. */
    final double[][] supplied;

    /** Each context's probability, or its frequency among the samples: {@code [user][context]}. */
    final double[][] seen;

    /**
     * The multipliers of the constraints that no user is served on two subchannels. They are empty with one subchannel
     * or with sampled contexts, and otherwise {@code [jointContext * users + user]}.
     */
    final double[] userPrices;

    /** The slack of those constraints: 1 less the expected number of subchannels that serve the user. */
    final double[] unserved;

    /** The mean power of the latest solution, summed over the subchannels, in shares of the full power. */
    double power;

    SlotSubproblem(CoupledProblem coupled, int slotsLeft, boolean listsContexts) {
        this.coupled = coupled;
        this.slotsLeft = slotsLeft;
        catalog = coupled.catalog();
        int users = coupled.services().size();
        contexts = new int[users];
        globalContexts = new int[users];
        everyone = IntStream.range(0, users).toArray();
        values = new double[catalog.serviceCount()];
        given = values.clone();
        weights = new double
                [catalog.groups().stream()
                        .mapToInt(group -> Arrays.stream(group.tables())
                                .mapToInt(TransmissionTable::size)
                                .max()
                                .orElse(0))
                        .sum()];
        seen = coupled.chains().stream().map(chain -> new double[chain.size()]).toArray(double[][]::new);
        supplied = IntStream.range(0, users)
                .mapToObj(user -> new double
                        [seen[user].length * coupled.services().get(user).count()])
                .toArray(double[][]::new);
        userPrices = new double
                [listsContexts && coupled.problem().subchannels() > 1 ? ((int) coupled.jointContexts()) * users : 0];
        unserved = userPrices.clone();
    }

    private void loadValues(double[][] earnings) {
        for (int user = 0; user < contexts.length; user++) {
            int count = catalog.firstService()[user + 1] - catalog.firstService()[user];
            globalContexts[user] = coupled.chain(user).first() + contexts[user];
            System.arraycopy(earnings[user], contexts[user] * count, values, catalog.firstService()[user], count);
        }
    }

    private double contextProbability() {
        double probability = 1;
        for (int user = 0; user < contexts.length; user++) {
            probability *= coupled.chain(user).start()[contexts[user]];
        }
        return probability;
    }

    /** The mean of max R over all joint contexts. A matching not proved optimal counts with its upper bound. */
    double earnsOverAll(DualVariables duals, int branches) {
        double[][] earnings = duals.earnings(slotsLeft);
        double powerPrice = duals.powerPrice();
        double earned = 0;
        Arrays.fill(contexts, 0);
        int first = 0;
        do {
            loadValues(earnings);
            Matching matching = catalog.matching(globalContexts, values, powerPrice);
            double ceiling = userPrices.length == 0
                    ? matching.ceiling(branches)
                    : matching.ceiling(branches, Arrays.copyOfRange(userPrices, first, first + contexts.length));
            earned += contextProbability() * ceiling;
            first += contexts.length;
        } while (CoupledProblem.advance(contexts, everyone, coupled.chains()));
        return earned;
    }

    /** Statistics of max R, or of its upper bound, over {@code count} sampled joint contexts. */
    SummaryStatistics earnsInDraws(DualVariables duals, ContextDraws draws, int count, int branches) {
        double[][] earnings = duals.earnings(slotsLeft);
        double powerPrice = duals.powerPrice();
        SummaryStatistics earned = new SummaryStatistics();
        for (int draw = 0; draw < count; draw++) {
            draws.draw(contexts);
            loadValues(earnings);
            earned.addValue(catalog.matching(globalContexts, values, powerPrice).ceiling(branches));
        }
        return earned;
    }

    /** The mean of max R: over all joint contexts if they are few, and else over samples with a fixed seed. */
    double estimatedReward(DualVariables duals, int draws) {
        return coupled.jointContexts() <= ROUGH_DRAWS
                ? earnsOverAll(duals, Matching.QUICK_BRANCHES)
                : earnsInDraws(duals, new ContextDraws(coupled, slotsLeft), draws, Matching.QUICK_BRANCHES)
                        .getMean();
    }

    private void clear() {
        Arrays.stream(supplied).forEach(own -> Arrays.fill(own, 0));
        Arrays.stream(seen).forEach(own -> Arrays.fill(own, 0));
        power = 0;
    }

    private void record(double weight) {
        for (int user = 0; user < contexts.length; user++) {
            int first = catalog.firstService()[user];
            int count = catalog.firstService()[user + 1] - first;
            seen[user][contexts[user]] += weight;
            for (int service = 0; service < count; service++) {
                supplied[user][contexts[user] * count + service] += weight * given[first + service];
            }
        }
        Arrays.fill(given, 0);
    }

    /** Estimates the supply and mean power from heuristic matchings in about {@code count} sampled joint contexts. */
    void solveInDraws(DualVariables duals, ContextDraws draws, int count) {
        clear();
        double[][] earnings = duals.earnings(slotsLeft);
        int batches = (count - 1) / BatchedMatching.MOST_LANES + 1;
        int lanes = count / batches;
        BatchedMatching matchings = new BatchedMatching(catalog, duals.powerPrice(), lanes);
        for (int batch = 0; batch < batches; batch++) {
            for (int lane = 0; lane < lanes; lane++) {
                draws.draw(contexts);
                loadValues(earnings);
                System.arraycopy(globalContexts, 0, matchings.contexts[lane], 0, globalContexts.length);
                for (int service = 0; service < values.length; service++) {
                    matchings.values[service][lane] = (float) values[service];
                }
            }
            matchings.evaluate();
            for (int lane = 0; lane < lanes; lane++) {
                int[] drawn = matchings.contexts[lane];
                Arrays.setAll(
                        contexts, user -> drawn[user] - coupled.chain(user).first());
                matchings.fill(lane, (table, offer, users) -> {
                    table.addTo(given, offer, users, 1);
                    power += (double) table.powers()[offer] / lanes / batches;
                });
                record(1.0 / lanes / batches);
            }
        }
    }

    /**
     * Computes the supply and mean power exactly, for a softmax choice in every joint context. Subchannels choose
     * independently, and {@link #userPrices} relax the rule that no two of them serve the same user.
     */
    void solveInAllContexts(DualVariables duals, double temperature) {
        clear();
        double[][] earnings = duals.earnings(slotsLeft);
        double powerPrice = duals.powerPrice();
        Arrays.fill(contexts, 0);
        int first = 0;
        do {
            loadValues(earnings);
            for (int user = 0; userPrices.length > 0 && user < contexts.length; user++) {
                for (int at = catalog.firstService()[user]; at < catalog.firstService()[user + 1]; at++) {
                    values[at] -= userPrices[first + user];
                }
            }
            double probability = contextProbability();
            power += probability * chooseBySoftmax(powerPrice, temperature);
            for (int user = 0; userPrices.length > 0 && user < contexts.length; user++) {
                unserved[first + user] = 1
                        - StatUtils.sum(
                                given,
                                catalog.firstService()[user],
                                catalog.firstService()[user + 1] - catalog.firstService()[user]);
            }
            record(probability);
            first += contexts.length;
        } while (CoupledProblem.advance(contexts, everyone, coupled.chains()));
    }

    /** Adds a softmax over all offers and idling to {@link #given}, and returns its mean power on all subchannels. */
    private double chooseBySoftmax(double powerPrice, double temperature) {
        int count = 0;
        double best = 0;
        for (TransmissionCatalog.UserGroup group : catalog.groups()) {
            TransmissionTable table = catalog.table(group, globalContexts);
            for (int offer = 0; offer < table.size(); offer++, count++) {
                weights[count] = table.value(offer, group.users().length, values, powerPrice);
                best = weights[count] > best ? weights[count] : best;
            }
        }
        double total = UserSubproblem.truncatedExp(-best / temperature);
        for (int at = 0; at < count; at++) {
            weights[at] = UserSubproblem.truncatedExp((weights[at] - best) / temperature);
            total += weights[at];
        }
        double perWeight = coupled.problem().subchannels() / total;
        double used = 0;
        int at = 0;
        for (TransmissionCatalog.UserGroup group : catalog.groups()) {
            TransmissionTable table = catalog.table(group, globalContexts);
            for (int offer = 0; offer < table.size(); offer++, at++) {
                if (weights[at] > 0) {
                    table.addTo(given, offer, group.users().length, perWeight * weights[at]);
                    used += perWeight * weights[at] * table.powers()[offer];
                }
            }
        }
        return used;
    }
}

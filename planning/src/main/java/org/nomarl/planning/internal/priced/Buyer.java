package org.nomarl.planning.internal.priced;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.planning.internal.pass.LiveBacklogs;

/**
 * One reliable user alone, who buys services so as to pay least, outages at their multipliers included: a backward pass over
 * its own backlogs and contexts. It serves one thread.
 */
final class Buyer {
    /** A choice this many temperatures under the best is never made. */
    private static final double NEGLIGIBLE = -18;

    private final Problem problem;
    private final Payload payload;
    private final UserChain chain;
    private final UserServices services;
    private final int count;

    /** By the slots left: the backlogs worth planning for start here, and are so many. */
    private final int[] lowest;

    private final int[] widths;

    /** By limit and context, what an outage costs. */
    private final double[][] outages;

    /** By the slots left, what is still to pay, at {@code context * width + backlog − lowest}. */
    final double[][] costs;

    /** The same way with the services innermost: the chance of buying each or, for a plan, what each is worth. */
    final float[][] table;

    Buyer(Market market, Payload payload) {
        this.payload = payload;
        problem = market.problem();
        chain = market.chain(payload.user());
        services = market.services().get(payload.user());
        count = services.count();
        int slots = problem.slots();
        lowest = IntStream.rangeClosed(0, slots).map(left -> LiveBacklogs.lowest(payload, left, slots)).toArray();
        widths = IntStream.rangeClosed(0, slots).map(left -> LiveBacklogs.highest(payload, left) - lowest[left] + 1).toArray();
        costs = Arrays.stream(widths).mapToObj(width -> new double[chain.size() * width]).toArray(double[][]::new);
        table = Arrays.stream(widths).mapToObj(width -> new float[chain.size() * width * count]).toArray(float[][]::new);
        int[] contexts = new int[problem.users().size()];
        State[] shown = IntStream.range(0, chain.size()).mapToObj(context -> {
            contexts[payload.user()] = chain.first() + context;
            return new State(0).withFeatures(market.law().shown(contexts));
        }).toArray(State[]::new);
        outages = problem.limits().stream()
                .map(limit -> limit.user() != payload.user() ? new double[0] : Arrays.stream(shown).mapToDouble(state -> limit.ofOutage(payload.user(), state)).toArray())
                .toArray(double[][]::new);
    }

    private int place(int slotsLeft, int backlog) {
        return Math.max(0, Math.min(widths[slotsLeft] - 1, backlog - lowest[slotsLeft]));
    }

    /** The least that it pays over an episode. Above a temperature of 0 it chooses by a soft maximum, which {@link #follow} can follow. */
    double buy(Tariff tariff, double temperature) {
        return solve(tariff, temperature, 0, false);
    }

    /** Leaves each service's worth in the table, for a user who finds no room in this share of the slots. */
    void value(Tariff tariff, double blocked) {
        solve(tariff, 0, blocked, true);
    }

    private double solve(Tariff tariff, double temperature, double blocked, boolean keepsWorths) {
        Arrays.fill(costs[0], 0);
        for (int limit = 0; limit < outages.length; limit++) {
            for (int context = 0; context < outages[limit].length && payload.packets() > 0; context++) {
                costs[0][context * widths[0] + place(0, 1)] += tariff.multipliers()[limit] * outages[limit][context];
            }
        }
        double[] ahead = new double[NumberUtils.max(widths)];
        double[] gains = new double[count];
        for (int left = 1; left <= problem.slots(); left++) {
            double[] prices = tariff.prices()[payload.index()][left - 1];
            for (int context = 0; context < chain.size(); context++) {
                expect(left - 1, context, ahead);
                for (int at = 0; at < widths[left]; at++) {
                    int state = context * widths[left] + at;
                    double best = 0;
                    for (int service = 0; service < count; service++) {
                        double worth = worth(left - 1, context, lowest[left] + at, service, ahead);
                        table[left][state * count + service] = keepsWorths ? (float) worth : 0;
                        gains[service] = worth - prices[context * count + service];
                        best = Math.max(best, gains[service]);
                    }
                    double gain = temperature == 0 ? best : soften(gains, best, temperature, table[left], state * count);
                    costs[left][state] = ahead[place(left - 1, lowest[left] + at)] - (1 - blocked) * gain;
                }
            }
        }
        return MathArrays.linearCombination(chain.start(), costs[problem.slots()]);
    }

    /** By backlog, the mean cost after the context has moved on. */
    private void expect(int left, int context, double[] into) {
        int width = widths[left];
        Arrays.fill(into, 0, width, 0);
        int[] targets = chain.moves().targets(context);
        double[] chances = chain.moves().chances(context);
        for (int move = 0; move < targets.length; move++) {
            for (int at = 0; at < width; at++) {
                into[at] += chances[move] * costs[left][targets[move] * width + at];
            }
        }
    }

    /** By how much a service lowers the cost of the slots that are {@code left} after it. */
    private double worth(int left, int context, int backlog, int service, double[] ahead) {
        int missed = place(left, backlog);
        int delivered = place(left, backlog - services.rates()[service]);
        double[] deliveries = services.deliveries()[context][service];
        if (!chain.isLate() || missed == delivered) {
            return deliveries[0] * (ahead[missed] - ahead[delivered]);
        }
        int[] targets = chain.moves().targets(context);
        double worth = 0;
        for (int move = 0; move < targets.length; move++) {
            worth += deliveries[move] * (costs[left][targets[move] * widths[left] + missed] - costs[left][targets[move] * widths[left] + delivered]);
        }
        return worth;
    }

    private static double soften(double[] gains, double best, double temperature, float[] chances, int offset) {
        double total = weight(-best / temperature);
        for (int service = 0; service < gains.length; service++) {
            gains[service] = weight((gains[service] - best) / temperature);
            total += gains[service];
        }
        for (int service = 0; service < gains.length; service++) {
            chances[offset + service] = (float) (gains[service] / total);
        }
        return total == 1 ? best : best + temperature * Math.log(total);
    }

    static double weight(double exponent) {
        return exponent < NEGLIGIBLE ? 0 : exponent == 0 ? 1 : Math.exp(exponent);
    }

    /** After a soft {@link #buy}: how often each service is bought, laid out as prices are, and the cost under each of its limits. */
    void follow(double[][] bought, double[] limitCosts) {
        double[] masses = chain.start().clone();
        for (int left = problem.slots(); left > 0; left--) {
            Arrays.fill(bought[left - 1], 0);
            int width = widths[left - 1];
            double[] next = new double[chain.size() * width];
            double[] moving = new double[width];
            for (int context = 0; context < chain.size(); context++) {
                Arrays.fill(moving, 0);
                int[] targets = chain.moves().targets(context);
                for (int at = 0; at < widths[left]; at++) {
                    int state = context * widths[left] + at;
                    int missed = place(left - 1, lowest[left] + at);
                    moving[missed] += masses[state];
                    for (int service = 0; masses[state] > 0 && service < count; service++) {
                        double mass = masses[state] * table[left][state * count + service];
                        if (mass > 0) {
                            bought[left - 1][context * count + service] += mass;
                            int delivered = place(left - 1, lowest[left] + at - services.rates()[service]);
                            double[] deliveries = services.deliveries()[context][service];
                            double[] into = chain.isLate() ? next : moving;
                            for (int move = 0; move < deliveries.length; move++) {
                                int first = chain.isLate() ? targets[move] * width : 0;
                                into[first + missed] -= mass * deliveries[move];
                                into[first + delivered] += mass * deliveries[move];
                            }
                        }
                    }
                }
                for (int move = 0; move < targets.length; move++) {
                    for (int at = 0; at < width; at++) {
                        next[targets[move] * width + at] += chain.moves().chances(context)[move] * moving[at];
                    }
                }
            }
            masses = next;
        }
        for (int limit = 0; limit < outages.length; limit++) {
            for (int context = 0; context < outages[limit].length && payload.packets() > 0; context++) {
                limitCosts[limit] += Math.max(0, masses[context * widths[0] + place(0, 1)]) * outages[limit][context];
            }
        }
    }
}

package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;

/**
 * One reliable user's subproblem: request services so as to minimise their prices plus the multiplier of an outage.
 * Backward induction gives the cost-to-go V and the marginal values m, by the package comment's equations. Not
 * thread-safe.
 */
final class UserSubproblem {
    /** A softmax weight whose exponent is below this counts as 0. */
    private static final double NEGLIGIBLE = -18;

    private final Problem problem;
    private final UserProcess process;
    private final UserChain chain;
    private final UserServices services;
    private final int count;

    /** By slots left, the lowest backlog that is planned for. {@link #widths} has the number of such backlogs. */
    private final int[] lowest;

    private final int[] widths;

    /** An outage's cost under each limit, {@code [limit][context]}. Other users' limits have empty rows. */
    private final double[][] outages;

    /** V in packets, {@code [slotsLeft][state]}, where a state is {@code context * width + backlog - lowest}. */
    final double[][] costs;

    /** The softmax policy after a solve, or m after a valuation: {@code [slotsLeft][state * services + service]}. */
    final float[][] table;

    UserSubproblem(CoupledProblem coupled, UserProcess process) {
        this.process = process;
        problem = coupled.problem();
        chain = coupled.chain(process.user());
        services = coupled.services().get(process.user());
        count = services.count();
        int slots = problem.slots();
        lowest = IntStream.rangeClosed(0, slots)
                .map(left -> process.lowestLive(left, slots))
                .toArray();
        widths = IntStream.rangeClosed(0, slots)
                .map(left -> process.liveStates(left, slots))
                .toArray();
        costs = Arrays.stream(widths)
                .mapToObj(width -> new double[chain.size() * width])
                .toArray(double[][]::new);
        table = Arrays.stream(widths)
                .mapToObj(width -> new float[chain.size() * width * count])
                .toArray(float[][]::new);
        int[] contexts = new int[problem.users().size()];
        State[] shown = IntStream.range(0, chain.size())
                .mapToObj(context -> {
                    contexts[process.user()] = chain.first() + context;
                    return new State(0).withFeatures(coupled.model().shown(contexts));
                })
                .toArray(State[]::new);
        outages = problem.limits().stream()
                .map(limit -> limit.user() != process.user()
                        ? new double[0]
                        : Arrays.stream(shown)
                                .mapToDouble(state -> limit.ofOutage(process.user(), state))
                                .toArray())
                .toArray(double[][]::new);
    }

    private int place(int slotsLeft, int backlog) {
        return Math.max(0, Math.min(widths[slotsLeft] - 1, backlog - lowest[slotsLeft]));
    }

    /** The terminal cost, before multipliers, of a state numbered as in {@link #costs}. */
    private double terminalCost(int state) {
        return process.terminalCost(lowest[0] + state % widths[0]);
    }

    /** By context, what an outage costs at these multipliers. */
    double[] outageCosts(double[] multipliers) {
        double[] costs = new double[chain.size()];
        for (int limit = 0; limit < outages.length; limit++) {
            for (int context = 0; context < outages[limit].length && process.packets() > 0; context++) {
                costs[context] += multipliers[limit] * outages[limit][context];
            }
        }
        return costs;
    }

    /** Fills {@link #table} with learned marginal values, each times its service's probability of success. */
    void value(MarginalValues learned, double priceScale, double[] multipliers) {
        double[] outageCosts = outageCosts(multipliers);
        for (int left = 1; left <= problem.slots(); left++) {
            int slotsLeft = left;
            List<MarginalValues.UserState> places = IntStream.range(0, costs[left].length)
                    .mapToObj(state -> new MarginalValues.UserState(
                            process.index(),
                            slotsLeft,
                            state / widths[slotsLeft],
                            lowest[slotsLeft] + state % widths[slotsLeft],
                            priceScale,
                            outageCosts[state / widths[slotsLeft]]))
                    .toList();
            List<IntToDoubleFunction> marginalValues = learned.of(places);
            for (int at = 0; at < table[left].length; at++) {
                table[left][at] = (float)
                        (services.successProbability(places.get(at / count).context(), at % count)
                                * marginalValues.get(at / count).applyAsDouble(services.rates()[at % count]));
            }
        }
    }

    /** Returns the mean of V at the start. A positive temperature also leaves a softmax policy for {@link #follow}. */
    double solve(DualVariables duals, double temperature) {
        return solve(duals, temperature, 0, false);
    }

    /** Fills {@link #table} with the marginal values of a user whose requests are blocked with this probability. */
    void value(DualVariables duals, double blockingProbability) {
        solve(duals, 0, blockingProbability, true);
    }

    private double solve(
            DualVariables duals, double temperature, double blockingProbability, boolean keepsMarginalValues) {
        double[] outageCosts = outageCosts(duals.multipliers());
        Arrays.setAll(costs[0], state -> outageCosts[state / widths[0]] * terminalCost(state));
        double[] ahead = new double[NumberUtils.max(widths)];
        double[][] ifDelivered = new double[count][ahead.length];
        double[] gains = new double[count];
        for (int left = 1; left <= problem.slots(); left++) {
            double[] prices = duals.prices()[process.index()][left - 1];
            for (int context = 0; context < chain.size(); context++) {
                expect(left - 1, context, chain.moves().probabilities(context), ahead);
                for (int service = 0; chain.isLate() && service < count; service++) {
                    expect(left - 1, context, services.deliveries()[context][service], ifDelivered[service]);
                }
                for (int at = 0; at < widths[left]; at++) {
                    int state = context * widths[left] + at;
                    double best = 0;
                    for (int service = 0; service < count; service++) {
                        int missed = place(left - 1, lowest[left] + at);
                        int delivered =
                                place(left - 1, process.afterDelivery(lowest[left] + at, services.rates()[service]));
                        double marginalValue = chain.isLate()
                                ? ifDelivered[service][missed] - ifDelivered[service][delivered]
                                : services.deliveries()[context][service][0] * (ahead[missed] - ahead[delivered]);
                        table[left][state * count + service] = keepsMarginalValues ? (float) marginalValue : 0;
                        gains[service] = marginalValue - prices[context * count + service];
                        best = Math.max(best, gains[service]);
                    }
                    double gain =
                            temperature == 0 ? best : softmax(gains, best, temperature, table[left], state * count);
                    costs[left][state] = ahead[place(left - 1, lowest[left] + at)] - (1 - blockingProbability) * gain;
                }
            }
        }
        return MathArrays.linearCombination(chain.start(), costs[problem.slots()]);
    }

    /** Sets {@code into}, by backlog, to the sum of V over the next contexts, weighted by {@code probabilities}. */
    private void expect(int left, int context, double[] probabilities, double[] into) {
        int width = widths[left];
        int[] targets = chain.moves().targets(context);
        double[] after = costs[left];
        for (int at = 0; at < width; at++) {
            double sum = 0;
            for (int move = 0; move < targets.length; move++) {
                sum += probabilities[move] * after[targets[move] * width + at];
            }
            into[at] = sum;
        }
    }

    /** The transpose of {@link #expect}: moves probability mass, by backlog, on to the next contexts. */
    private void spread(int width, int context, double[] probabilities, double[] amounts, double[] into) {
        int[] targets = chain.moves().targets(context);
        for (int at = 0; at < width; at++) {
            for (int move = 0; amounts[at] != 0 && move < targets.length; move++) {
                into[targets[move] * width + at] += probabilities[move] * amounts[at];
            }
            amounts[at] = 0;
        }
    }

    /** Writes the softmax over the services and idling, whose gain is 0, and returns the log-sum-exp of the gains. */
    private static double softmax(double[] gains, double best, double temperature, float[] probabilities, int offset) {
        double total = weight(-best / temperature);
        for (int service = 0; service < gains.length; service++) {
            gains[service] = weight((gains[service] - best) / temperature);
            total += gains[service];
        }
        for (int service = 0; service < gains.length; service++) {
            probabilities[offset + service] = (float) (gains[service] / total);
        }
        return total == 1 ? best : best + temperature * Math.log(total);
    }

    static double weight(double exponent) {
        return exponent < NEGLIGIBLE ? 0 : exponent == 0 ? 1 : Math.exp(exponent);
    }

    /** The forward pass of the softmax policy. Sets the demand, in the prices' shape, and adds the limits' costs. */
    void follow(double[][] demanded, double[] limitCosts) {
        double[] masses = chain.start().clone();
        for (int left = problem.slots(); left > 0; left--) {
            Arrays.fill(demanded[left - 1], 0);
            int width = widths[left - 1];
            double[] next = new double[chain.size() * width];
            double[] moving = new double[width];
            double[][] shifted = new double[chain.isLate() ? count : 0][width];
            for (int context = 0; context < chain.size(); context++) {
                for (int at = 0; at < widths[left]; at++) {
                    int state = context * widths[left] + at;
                    int missed = place(left - 1, lowest[left] + at);
                    moving[missed] += masses[state];
                    for (int service = 0; masses[state] > 0 && service < count; service++) {
                        double mass = masses[state] * table[left][state * count + service];
                        if (mass > 0) {
                            demanded[left - 1][context * count + service] += mass;
                            int delivered = place(
                                    left - 1, process.afterDelivery(lowest[left] + at, services.rates()[service]));
                            double[] into = chain.isLate() ? shifted[service] : moving;
                            double amount = chain.isLate() ? mass : mass * services.deliveries()[context][service][0];
                            into[missed] -= amount;
                            into[delivered] += amount;
                        }
                    }
                }
                for (int service = 0; service < shifted.length; service++) {
                    spread(width, context, services.deliveries()[context][service], shifted[service], next);
                }
                spread(width, context, chain.moves().probabilities(context), moving, next);
            }
            masses = next;
        }
        for (int limit = 0; limit < outages.length; limit++) {
            for (int state = 0; outages[limit].length > 0 && state < masses.length; state++) {
                limitCosts[limit] +=
                        Math.max(0, masses[state]) * terminalCost(state) * outages[limit][state / widths[0]];
            }
        }
    }
}

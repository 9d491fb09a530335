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
 * One reliable user's subproblem: minimise the expected prices that it pays for services plus λ times its outage cost.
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
    private final int serviceCount;

    /** By slots left, the lowest backlog that is planned for. {@link #stateCounts} has the number of such backlogs. */
    private final int[] lowestState;

    private final int[] stateCounts;

    /** An outage's cost under each limit, {@code [limit][context]}. Other users' limits have empty rows. */
    private final double[][] outageCostByLimit;

    /** V in packets, {@code [slotsLeft][state]}, where a state is {@code context * width + backlog - lowest}. */
    final double[][] costToGo;

    /** The probability of each request after {@link #solve}, or m after {@code computeMarginalValues}: {@code [slotsLeft][state * services + service]}. */
    final float[][] table;

    UserSubproblem(CoupledProblem coupled, UserProcess process) {
        this.process = process;
        problem = coupled.problem();
        chain = coupled.chain(process.user());
        services = coupled.services().get(process.user());
        serviceCount = services.count();
        int slots = problem.slots();
        lowestState = IntStream.rangeClosed(0, slots)
                .map(left -> process.lowestLive(left, slots))
                .toArray();
        stateCounts = IntStream.rangeClosed(0, slots)
                .map(left -> process.liveStates(left, slots))
                .toArray();
        costToGo = Arrays.stream(stateCounts)
                .mapToObj(width -> new double[chain.size() * width])
                .toArray(double[][]::new);
        table = Arrays.stream(stateCounts)
                .mapToObj(width -> new float[chain.size() * width * serviceCount])
                .toArray(float[][]::new);
        int[] contexts = new int[problem.users().size()];
        State[] shown = IntStream.range(0, chain.size())
                .mapToObj(context -> {
                    contexts[process.user()] = chain.first() + context;
                    return new State(0).withFeatures(coupled.model().shown(contexts));
                })
                .toArray(State[]::new);
        outageCostByLimit = problem.limits().stream()
                .map(limit -> limit.user() != process.user()
                        ? new double[0]
                        : Arrays.stream(shown)
                                .mapToDouble(state -> limit.ofOutage(process.user(), state))
                                .toArray())
                .toArray(double[][]::new);
    }

    private int liveIndex(int slotsLeft, int backlog) {
        return Math.max(0, Math.min(stateCounts[slotsLeft] - 1, backlog - lowestState[slotsLeft]));
    }

    /** The terminal cost, before multipliers, of a state numbered as in {@link #costToGo}. */
    private double terminalCost(int state) {
        return process.terminalCost(lowestState[0] + state % stateCounts[0]);
    }

    /** By context, what an outage costs at these multipliers. */
    double[] outageCosts(double[] multipliers) {
        double[] priced = new double[chain.size()];
        for (int limit = 0; limit < outageCostByLimit.length; limit++) {
            for (int context = 0; context < outageCostByLimit[limit].length && process.packets() > 0; context++) {
                priced[context] += multipliers[limit] * outageCostByLimit[limit][context];
            }
        }
        return priced;
    }

    /** Fills {@link #table} with learned marginal values, each times its service's probability of success. */
    void computeMarginalValues(MarginalValues learned, double priceScale, double[] multipliers) {
        double[] outageCosts = outageCosts(multipliers);
        for (int left = 1; left <= problem.slots(); left++) {
            int slotsLeft = left;
            List<MarginalValues.UserState> places = IntStream.range(0, costToGo[left].length)
                    .mapToObj(state -> new MarginalValues.UserState(
                            process.index(),
                            slotsLeft,
                            state / stateCounts[slotsLeft],
                            lowestState[slotsLeft] + state % stateCounts[slotsLeft],
                            priceScale,
                            outageCosts[state / stateCounts[slotsLeft]]))
                    .toList();
            List<IntToDoubleFunction> marginalValues = learned.of(places);
            for (int at = 0; at < table[left].length; at++) {
                table[left][at] = (float) (services.successProbability(
                                places.get(at / serviceCount).context(), at % serviceCount)
                        * marginalValues.get(at / serviceCount).applyAsDouble(services.rates()[at % serviceCount]));
            }
        }
    }

    /** Returns the mean of V at the start. A positive temperature also leaves a softmax policy for {@link #computeDemand}. */
    double solve(DualVariables duals, double temperature) {
        return solve(duals, temperature, 0, false);
    }

    /** Fills {@link #table} with the marginal values of a user whose requests are blocked with this probability. */
    void computeMarginalValues(DualVariables duals, double blockingProbability) {
        solve(duals, 0, blockingProbability, true);
    }

    private double solve(
            DualVariables duals, double temperature, double blockingProbability, boolean keepsMarginalValues) {
        double[] outageCosts = outageCosts(duals.multipliers());
        Arrays.setAll(costToGo[0], state -> outageCosts[state / stateCounts[0]] * terminalCost(state));
        double[] ahead = new double[NumberUtils.max(stateCounts)];
        double[][] costOnSuccess = new double[serviceCount][ahead.length];
        double[] surpluses = new double[serviceCount];
        for (int left = 1; left <= problem.slots(); left++) {
            double[] prices = duals.prices()[process.index()][left - 1];
            for (int context = 0; context < chain.size(); context++) {
                expect(left - 1, context, chain.moves().probabilities(context), ahead);
                for (int service = 0; chain.hasDelayedReports() && service < serviceCount; service++) {
                    expect(left - 1, context, services.deliveries()[context][service], costOnSuccess[service]);
                }
                for (int at = 0; at < stateCounts[left]; at++) {
                    int state = context * stateCounts[left] + at;
                    double best = 0;
                    for (int service = 0; service < serviceCount; service++) {
                        int missed = liveIndex(left - 1, lowestState[left] + at);
                        int delivered = liveIndex(
                                left - 1, process.afterDelivery(lowestState[left] + at, services.rates()[service]));
                        double marginalValue = chain.hasDelayedReports()
                                ? costOnSuccess[service][missed] - costOnSuccess[service][delivered]
                                : services.deliveries()[context][service][0] * (ahead[missed] - ahead[delivered]);
                        table[left][state * serviceCount + service] = keepsMarginalValues ? (float) marginalValue : 0;
                        surpluses[service] = marginalValue - prices[context * serviceCount + service];
                        best = Math.max(best, surpluses[service]);
                    }
                    double gain = temperature == 0
                            ? best
                            : softmax(surpluses, best, temperature, table[left], state * serviceCount);
                    costToGo[left][state] =
                            ahead[liveIndex(left - 1, lowestState[left] + at)] - (1 - blockingProbability) * gain;
                }
            }
        }
        return MathArrays.linearCombination(chain.start(), costToGo[problem.slots()]);
    }

    /** Sets {@code into}, by backlog, to the sum of V over the next contexts, weighted by {@code probabilities}. */
    private void expect(int left, int context, double[] probabilities, double[] into) {
        int width = stateCounts[left];
        int[] targets = chain.moves().targets(context);
        double[] after = costToGo[left];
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
    private static double softmax(
            double[] surpluses, double best, double temperature, float[] probabilities, int offset) {
        double total = truncatedExp(-best / temperature);
        for (int service = 0; service < surpluses.length; service++) {
            surpluses[service] = truncatedExp((surpluses[service] - best) / temperature);
            total += surpluses[service];
        }
        for (int service = 0; service < surpluses.length; service++) {
            probabilities[offset + service] = (float) (surpluses[service] / total);
        }
        return total == 1 ? best : best + temperature * Math.log(total);
    }

    static double truncatedExp(double exponent) {
        return exponent < NEGLIGIBLE ? 0 : exponent == 0 ? 1 : Math.exp(exponent);
    }

    /** The forward pass of the softmax policy. Sets the demand, in the prices' shape, and adds the limits' costs. */
    void computeDemand(double[][] demanded, double[] limitCosts) {
        double[] masses = chain.start().clone();
        for (int left = problem.slots(); left > 0; left--) {
            Arrays.fill(demanded[left - 1], 0);
            int width = stateCounts[left - 1];
            double[] next = new double[chain.size() * width];
            double[] massByState = new double[width];
            double[][] massShiftOnSuccess = new double[chain.hasDelayedReports() ? serviceCount : 0][width];
            for (int context = 0; context < chain.size(); context++) {
                for (int at = 0; at < stateCounts[left]; at++) {
                    int state = context * stateCounts[left] + at;
                    int missed = liveIndex(left - 1, lowestState[left] + at);
                    massByState[missed] += masses[state];
                    for (int service = 0; masses[state] > 0 && service < serviceCount; service++) {
                        double mass = masses[state] * table[left][state * serviceCount + service];
                        if (mass > 0) {
                            demanded[left - 1][context * serviceCount + service] += mass;
                            int delivered = liveIndex(
                                    left - 1, process.afterDelivery(lowestState[left] + at, services.rates()[service]));
                            double[] into = chain.hasDelayedReports() ? massShiftOnSuccess[service] : massByState;
                            double amount = chain.hasDelayedReports()
                                    ? mass
                                    : mass * services.deliveries()[context][service][0];
                            into[missed] -= amount;
                            into[delivered] += amount;
                        }
                    }
                }
                for (int service = 0; service < massShiftOnSuccess.length; service++) {
                    spread(width, context, services.deliveries()[context][service], massShiftOnSuccess[service], next);
                }
                spread(width, context, chain.moves().probabilities(context), massByState, next);
            }
            masses = next;
        }
        for (int limit = 0; limit < outageCostByLimit.length; limit++) {
            for (int state = 0; outageCostByLimit[limit].length > 0 && state < masses.length; state++) {
                limitCosts[limit] += Math.max(0, masses[state])
                        * terminalCost(state)
                        * outageCostByLimit[limit][state / stateCounts[0]];
            }
        }
    }
}

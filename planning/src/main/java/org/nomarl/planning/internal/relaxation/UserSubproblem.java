package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.planning.internal.pass.LiveStates;

/**
 * One reliable or status user's subproblem: minimise the expected prices that it pays for services plus its process's
 * cost, which counts λ times and by the user's weight.
 * Backward induction gives the cost-to-go V and the marginal values m, by the package comment's equations. Not
 * thread-safe.
 */
final class UserSubproblem {
    /** A softmax weight whose exponent is below this counts as 0. */
    private static final double NEGLIGIBLE = -18;

    private static final double MOST_LIVE_STATES = 5e6;

    private final CoupledProblem coupled;
    private final Problem problem;
    private final UserProcess process;
    private final UserChain chain;
    private final UserServices services;
    private final int serviceCount;

    /** By slots left, the lowest backlog that is planned for. {@link #stateCounts} has the number of such backlogs. */
    private final int[] lowestState;

    private final int[] stateCounts;

    /** {@code [slotsLeft][backlog − lowest]}, whether the state can occur and has anything to send. */
    private final boolean[][] asks;

    /** {@code [context][service]}, the probability of success. */
    private final double[][] successByContext;

    /** An outage's cost under each limit, {@code [limit][context]}. Other users' limits have empty rows. */
    private final double[][] outageCostByLimit;

    /** V in packets, {@code [slotsLeft][state]}, where a state is {@code context * width + backlog - lowest}. */
    final double[][] costToGo;

    /** The probability of each request after {@link #solve}, or m after {@code computeMarginalValues}: {@code [slotsLeft][state * services + service]}. */
    final float[][] table;

    UserSubproblem(CoupledProblem coupled, UserProcess process) {
        this.process = process;
        this.coupled = coupled;
        problem = coupled.problem();
        chain = coupled.chain(process.user());
        services = coupled.services().get(process.user());
        serviceCount = services.count();
        int slots = problem.slots();
        double live = LiveStates.count(process, slots);
        if (process.evolves() && live > MOST_LIVE_STATES) {
            throw new InvalidInputException("user " + (process.user() + 1) + " has " + Numbers.count(live)
                    + " states over the episode, and planning holds at most " + Numbers.count(MOST_LIVE_STATES)
                    + " for one user; use fewer slots or a smaller queue, or learn with --model-free");
        }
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
        asks = askingStates();
        successByContext = IntStream.range(0, chain.size())
                .mapToObj(context -> IntStream.range(0, serviceCount)
                        .mapToDouble(service -> services.successProbability(context, service))
                        .toArray())
                .toArray(double[][]::new);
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
                                .mapToDouble(state -> limit.ofProcess(process.user(), state))
                                .toArray())
                .toArray(double[][]::new);
    }

    private boolean[][] askingStates() {
        boolean[][] asking = Arrays.stream(stateCounts).mapToObj(boolean[]::new).toArray(boolean[][]::new);
        // A single message's backlog falls in multiples of the rates' greatest common divisor.
        int stride =
                Math.max(1, problem.users().get(process.user()).rates().stream().reduce(0, ArithmeticUtils::gcd));
        BitSet afterstates = new BitSet();
        afterstates.set(process.start());
        for (int left = problem.slots(); left > 0; left--) {
            BitSet reached = new BitSet();
            int slotsLeft = left;
            afterstates.stream()
                    .forEach(after -> process.forEachNext(after, slotsLeft, (next, probability) -> reached.set(next)));
            afterstates = new BitSet();
            for (int at = 0; at < stateCounts[left]; at++) {
                int state = lowestState[left] + at;
                boolean occurs = process.evolves() ? reached.get(state) : (process.start() - state) % stride == 0;
                asking[left][at] = occurs && process.backlog(state) > 0;
                for (int rate : occurs && process.evolves() ? ArrayUtils.add(services.rates(), 0) : new int[0]) {
                    afterstates.set(process.afterDelivery(state, rate));
                }
            }
        }
        return asking;
    }

    private int liveIndex(int slotsLeft, int backlog) {
        return Math.max(0, Math.min(stateCounts[slotsLeft] - 1, backlog - lowestState[slotsLeft]));
    }

    /** The terminal cost, before multipliers, of a state numbered as in {@link #costToGo}. */
    private double terminalCost(int state) {
        return process.terminalCost(lowestState[0] + state % stateCounts[0]);
    }

    /** By context, the price of a unit of the process's cost at these multipliers. */
    double[] outageCosts(double[] multipliers) {
        double[] priced = new double[chain.size()];
        Arrays.fill(priced, process.penalty());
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
        return solve(duals, outageCosts(duals.multipliers()), temperature, 0, false);
    }

    /** The least mean cost under one of the user's limits, if every service is free. */
    double leastCost(int limit) {
        return solve(DualVariables.free(coupled), outageCostByLimit[limit], 0, 0, false);
    }

    /** Fills {@link #table} with the marginal values of a user whose requests are blocked with this probability. */
    void computeMarginalValues(DualVariables duals, double blockingProbability) {
        solve(duals, outageCosts(duals.multipliers()), 0, blockingProbability, true);
    }

    private double solve(
            DualVariables duals,
            double[] outageCosts,
            double temperature,
            double blockingProbability,
            boolean keepsMarginalValues) {
        Arrays.setAll(costToGo[0], state -> outageCosts[state / stateCounts[0]] * terminalCost(state));
        double[] ahead = new double[NumberUtils.max(stateCounts)];
        double[][] costOnSuccess = new double[serviceCount][ahead.length];
        double[] surpluses = new double[serviceCount];
        int[] rates = services.rates();
        for (int left = 1; left <= problem.slots(); left++) {
            double[] prices = duals.prices()[process.index()][left - 1];
            double[] after = ofAfterstates(left - 1, outageCosts);
            for (int context = 0; context < chain.size(); context++) {
                double[] successes = successByContext[context];
                expect(after, context, chain.moves().probabilities(context), ahead);
                for (int service = 0; chain.hasDelayedReports() && service < serviceCount; service++) {
                    expect(after, context, services.deliveries()[context][service], costOnSuccess[service]);
                }
                for (int at = 0; at < stateCounts[left]; at++) {
                    int state = context * stateCounts[left] + at;
                    int own = lowestState[left] + at;
                    int missed = liveIndex(left - 1, own);
                    costToGo[left][state] = ahead[missed];
                    if (!asks[left][at]) {
                        continue;
                    }
                    double best = 0;
                    for (int service = 0, delivered = 0; service < serviceCount; service++) {
                        if (service == 0 || rates[service] != rates[service - 1]) {
                            delivered = liveIndex(left - 1, process.afterDelivery(own, rates[service]));
                        }
                        double marginalValue = chain.hasDelayedReports()
                                ? costOnSuccess[service][missed] - costOnSuccess[service][delivered]
                                : successes[service] * (ahead[missed] - ahead[delivered]);
                        table[left][state * serviceCount + service] = keepsMarginalValues ? (float) marginalValue : 0;
                        surpluses[service] = marginalValue - prices[context * serviceCount + service];
                        best = surpluses[service] > best ? surpluses[service] : best;
                    }
                    double gain = temperature == 0
                            ? best
                            : softmax(surpluses, best, temperature, table[left], state * serviceCount);
                    costToGo[left][state] -= (1 - blockingProbability) * gain;
                }
            }
        }
        // The process starts in its lowest live state.
        double[] first = ofAfterstates(problem.slots(), outageCosts);
        return IntStream.range(0, chain.size())
                .mapToDouble(context -> chain.start()[context] * first[context * stateCounts[problem.slots()]])
                .sum();
    }

    /** The cost-to-go W(u) = c(u) + Σ P(s′ | u) V(s′) of the afterstates that lead into the slot with {@code left} to go. */
    private double[] ofAfterstates(int left, double[] outageCosts) {
        double[] ahead = costToGo[left];
        if (!process.evolves()) {
            return ahead;
        }
        int width = stateCounts[left];
        double[] values = new double[ahead.length];
        for (int at = 0; at < width; at++) {
            int after = at;
            double cost = left < problem.slots() ? process.cost(after, left + 1) : 0;
            for (int context = 0; context < outageCosts.length; context++) {
                values[context * width + after] = cost * outageCosts[context];
            }
            process.forEachNext(after, left, (next, probability) -> {
                for (int first = 0; first < values.length; first += width) {
                    values[first + after] += probability * ahead[first + liveIndex(left, next)];
                }
            });
        }
        return values;
    }

    /** The transpose of {@link #ofAfterstates}: moves mass on to the next slot, and adds each context's cost. */
    private double[] advanced(int left, double[] masses, double[] costs) {
        if (!process.evolves()) {
            return masses;
        }
        int width = stateCounts[left];
        double[] moved = new double[masses.length];
        for (int place = 0; place < masses.length; place++) {
            double mass = masses[place];
            int first = place - place % width;
            if (mass > 0) {
                costs[place / width] += left < problem.slots() ? mass * process.cost(place - first, left + 1) : 0;
                process.forEachNext(
                        place - first,
                        left,
                        (next, probability) -> moved[first + liveIndex(left, next)] += mass * probability);
            }
        }
        return moved;
    }

    /** Sets {@code into}, by backlog, to the sum of {@code after} over the next contexts, weighted by {@code probabilities}. */
    private void expect(double[] after, int context, double[] probabilities, double[] into) {
        int width = after.length / chain.size();
        int[] targets = chain.moves().targets(context);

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
        double[] costs = new double[chain.size()];
        double[] masses = new double[costToGo[problem.slots()].length];
        for (int context = 0; context < chain.size(); context++) {
            masses[context * stateCounts[problem.slots()]] = chain.start()[context];
        }
        masses = advanced(problem.slots(), masses, costs);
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
                    for (int service = 0; masses[state] > 0 && asks[left][at] && service < serviceCount; service++) {
                        double mass = masses[state] * table[left][state * serviceCount + service];
                        if (mass > 0) {
                            demanded[left - 1][context * serviceCount + service] += mass;
                            int delivered = liveIndex(
                                    left - 1, process.afterDelivery(lowestState[left] + at, services.rates()[service]));
                            double[] into = chain.hasDelayedReports() ? massShiftOnSuccess[service] : massByState;
                            double amount =
                                    chain.hasDelayedReports() ? mass : mass * successByContext[context][service];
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
            masses = advanced(left - 1, next, costs);
        }
        for (int state = 0; state < masses.length; state++) {
            costs[state / stateCounts[0]] += Math.max(0, masses[state]) * terminalCost(state);
        }
        for (int limit = 0; limit < outageCostByLimit.length; limit++) {
            for (int context = 0; context < outageCostByLimit[limit].length; context++) {
                limitCosts[limit] += costs[context] * outageCostByLimit[limit][context];
            }
        }
    }
}

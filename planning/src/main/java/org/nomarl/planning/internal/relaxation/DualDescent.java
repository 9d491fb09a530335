package org.nomarl.planning.internal.relaxation;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.internal.Interruption;
import org.nomarl.env.internal.Objective;
import org.nomarl.env.internal.Seeds;

/**
 * Minimises the dual function g(p, λ) by projected gradient descent. Prices follow excess demand, and multipliers
 * follow the excess of costs over their limits. As g is piecewise linear, its maxima are smoothed to softmaxes, whose
 * temperature decays with the step size. Where joint contexts are many, supply is sampled, without smoothing. The
 * package's comment defines g, R and V.
 */
public final class DualDescent {
    /**
     * Dual variables, and the upper bound that they give.
     *
     * @param bound the dual function's value, in packets per episode
     * @param error three standard errors of a sampled bound, and 0 for an exact one
     * @param payments by reliable user, its subproblem's optimal cost V, averaged over the regions
     * @param converged whether the relaxed solution came near its limits, or the bound stopped falling. If not, the bound holds but may be loose. */
    public record DualSolution(
            PlacementRegions regions,
            List<DualVariables> dualsByRegion,
            double bound,
            double error,
            double[] payments,
            boolean converged) {
        /** Whether the bound is below what the limits themselves demand, which proves that no policy keeps them. */
        public boolean provesInfeasible() {
            return objectiveWithinLimits(regions.problem()).isBelowRange(bound + error);
        }

        /** The change in the slots' mean max R, summed in absolute value, under another sample of the model. */
        public double changeUnder(CoupledProblem other) {
            List<CoupledProblem> redrawn = other.regions(regions.parts());
            double change = 0;
            for (int region = 0; region < redrawn.size(); region++) {
                DualVariables duals = dualsByRegion.get(region);
                for (int left = 1; left <= regions.problem().slots(); left++) {
                    change += duals.coupled().share()
                            * Math.abs(new SlotSubproblem(duals.coupled(), left, false)
                                            .estimatedReward(duals, SlotSubproblem.ROUGH_DRAWS)
                                    - new SlotSubproblem(redrawn.get(region), left, false)
                                            .estimatedReward(
                                                    new DualVariables(
                                                            redrawn.get(region), duals.prices(), duals.multipliers()),
                                                    SlotSubproblem.ROUGH_DRAWS));
                }
            }
            return change;
        }

        /** Each reliable user's subproblem in the first region, with outage multipliers kept above 0. */
        public List<PricedUser> users() {
            DualVariables duals =
                    dualsByRegion.get(0).scaled(left -> 1, IndexPolicyFactory.floored(regions.whole(), multipliers()));
            return regions.problem().processes().stream()
                    .map(process -> new PricedUser(duals, process))
                    .toList();
        }

        public double[] multipliers() {
            return dualsByRegion.get(0).multipliers().clone();
        }
    }

    /** The step size decays geometrically, and less far where gradients are sampled. */
    private static final double FIRST_RATE = 0.06;

    private static final double LAST_RATE = 1e-4;
    private static final double LAST_DRAWN_RATE = 3e-3;

    /** The softmax temperature at a step size of 1. This and the floor are in {@link CoupledProblem#unit} packets. */
    private static final double TEMPERATURE = 0.5;

    private static final double STEP_FLOOR = 0.25;
    private static final int MOST_STEPS = 30_000;
    private static final int MOST_DRAWN_STEPS = 1200;
    private static final int FEWEST_STEPS = 800;
    private static final int CHECKS = 10;
    private static final double RECENT = 0.05;

    /** Joint contexts are enumerated up to this {@link CoupledProblem#userProblemsWork work}, and sampled beyond it. */
    private static final double MOST_LISTED_PER_STEP = 2e6;

    private static final double MOST_LISTED_AT_THE_END = 1e9;

    /** Below this effort, or above {@link #HEAVY_STEP} work per step, {@link #FEWEST_STEPS} is halved. */
    private static final double SLIGHT_EFFORT = 0.1;

    private static final double HEAVY_STEP = 5e6;

    /** The work that a descent aims to spend on exact passes. {@link #DRAWS_WORK} is that for samples. */
    private static final double USUAL_WORK = 4e8;

    private static final double DRAWS_WORK = 3e9;
    private static final double LEAST_PARALLEL_WORK = 3e4;

    /** A descent has converged if no mean cost in its last tenth exceeds its limit by this share of the limit. */
    private static final double CONVERGED_EXCESS = 0.15;

    /** It has also converged if a whole pass through the schedule lowers the bound by less than this share. */
    private static final double STALLED = 1e-3;

    /** Until it has, the descent starts its schedule again, up to this many times at an effort of 1. */
    private static final double RESTARTS = 2;

    /** The line search's factor and its most steps. It runs at the checks in this first share of a pass. */
    private static final double RESCALING = 1.15;

    private static final int MOST_RESCALINGS = 20;
    private static final double RESCALED_SHARE = 0.7;

    /** The work for solving the prices at fixed multipliers, and the range of steps that it may buy. */
    private static final double REPRICING_WORK = 3e7;

    private static final int FEWEST_REPRICING_STEPS = 40;
    private static final int MOST_REPRICING_STEPS = 150;

    private final PlacementRegions regions;
    private final Problem problem;
    private final double[] multipliers;
    private final ProjectedAdam multiplierSteps;
    private final List<Decomposition> decompositions;
    private final double[] shares;
    private final double unit;

    private final boolean listed;
    private final boolean listedAtTheEnd;
    private final int steps;
    private final double drawsPerStep;
    private final int restarts;

    /** By limit, the mean cost over the last tenth of the latest schedule. */
    private final double[] lateCosts;

    /** By limit, the cost's exponential moving average, which gives the latest step the weight {@link #RECENT}. */
    private final double[] recentCosts;

    private int passes;
    private double boundOfLastPass = Double.POSITIVE_INFINITY;
    private boolean stalled;

    /** Prepares a descent whose steps and samples grow with {@code effort}, which is usually 1. */
    public DualDescent(PlacementRegions regions, double effort, long seed) {
        this.regions = regions;
        problem = regions.problem();
        CoupledProblem whole = regions.whole();
        List<CoupledProblem> regionProblems = regions.regionProblems();
        boolean independent = whole.model().jointContextSampler().isEmpty();
        double listing = whole.jointContexts() * whole.slotProblemsWork();
        listed = independent && (whole.jointContexts() == 1 || listing <= MOST_LISTED_PER_STEP);
        listedAtTheEnd = listed || (independent && listing <= MOST_LISTED_AT_THE_END);
        double work = regionProblems.stream()
                        .mapToDouble(CoupledProblem::userProblemsWork)
                        .sum()
                + (listed ? listing : 0);
        steps = (int) Math.max(
                work > HEAVY_STEP || effort < SLIGHT_EFFORT ? FEWEST_STEPS / 2.0 : FEWEST_STEPS,
                Math.min(1, 2 * effort) * Math.min(listed ? MOST_STEPS : MOST_DRAWN_STEPS, USUAL_WORK / work));
        drawsPerStep = Math.min(
                1024.0 * regionProblems.size(), Math.max(effort * DRAWS_WORK / steps, work) / whole.slotProblemsWork());
        multipliers = new double[problem.limits().size()];
        multiplierSteps = new ProjectedAdam(multipliers);
        lateCosts = multipliers.clone();
        recentCosts = multipliers.clone();
        restarts = (int) Math.ceil(RESTARTS * effort);
        boolean parallel = regionProblems.size() == 1 && (!listed || work >= LEAST_PARALLEL_WORK);
        decompositions = IntStream.range(0, regionProblems.size())
                .mapToObj(at -> new Decomposition(
                        regionProblems.get(at), multipliers, listed, parallel, Seeds.derive(seed, at)))
                .toList();
        shares = regionProblems.stream().mapToDouble(CoupledProblem::share).toArray();
        unit = whole.unit();
    }

    /** Descends as {@link #run} does, but evaluates the bound seldom, with few samples and a short search for matchings. */
    public DualSolution roughly() {
        DualSolution found;
        do {
            for (int step = 1; step <= steps; step++) {
                move(step);
                if (step == steps / 4 || step == steps / 2) {
                    rescale(bound(snapshot(), false, step), step);
                }
            }
            found = bound(snapshot(), false, 0);
        } while (startsAgain(found));
        return found;
    }

    /**
     * A line search that scales all prices and multipliers together. Under heavy load they must grow together, as a price
     * above what its user's multiplier can pay finds no demand, and gradient steps only creep along that valley.
     */
    private DualSolution rescale(DualSolution from, long stream) {
        DualSolution best = from;
        for (int tries = 0; tries < MOST_RESCALINGS && !best.provesInfeasible(); tries++) {
            double[] scaled = MathArrays.scale(RESCALING, best.multipliers());
            DualSolution next = bound(
                    best.dualsByRegion().stream()
                            .map(duals -> duals.scaled(left -> RESCALING, scaled))
                            .toList(),
                    false,
                    stream);
            if (next.bound() >= best.bound() - STALLED * Math.abs(best.bound())) {
                break;
            }
            best = next;
        }
        if (best.bound() < from.bound()) {
            startAt(best, best.multipliers());
        }
        return best;
    }

    private void startAt(DualSolution prices, double[] newMultipliers) {
        System.arraycopy(newMultipliers, 0, multipliers, 0, multipliers.length);
        for (int region = 0; region < shares.length; region++) {
            decompositions.get(region).startAt(prices.dualsByRegion().get(region));
        }
    }

    /** Ends a pass through the schedule, and returns whether to make another. */
    private boolean startsAgain(DualSolution found) {
        stalled = boundOfLastPass - found.bound() <= STALLED * Math.max(unit, Math.abs(found.bound())) + found.error();
        boundOfLastPass = found.bound();
        return !found.provesInfeasible() && !hasConverged() && passes++ < restarts;
    }

    /** The prices for these fixed multipliers, starting from those of {@code from}. Empty if that would be slow. */
    static Optional<DualSolution> repriced(DualSolution from, double[] multipliers, long seed) {
        CoupledProblem whole = from.regions().whole();
        int steps = (int) Math.min(
                MOST_REPRICING_STEPS,
                REPRICING_WORK
                        / from.dualsByRegion().size()
                        / (whole.userProblemsWork()
                                + Math.min(whole.jointContexts(), SlotSubproblem.ROUGH_DRAWS)
                                        * whole.slotProblemsWork()));
        if (steps < FEWEST_REPRICING_STEPS) {
            return Optional.empty();
        }
        DualDescent descent = new DualDescent(from.regions(), SLIGHT_EFFORT / 10, seed);
        descent.startAt(from, multipliers);
        for (int step = 1; step <= steps; step++) {
            descent.movePrices(FIRST_RATE * Math.pow(LAST_DRAWN_RATE / FIRST_RATE, (double) step / steps));
        }
        return Optional.of(descent.bound(descent.snapshot(), false, 0));
    }

    private boolean hasConverged() {
        return stalled
                || IntStream.range(0, lateCosts.length)
                        .allMatch(at -> lateCosts[at]
                                <= (1 + CONVERGED_EXCESS)
                                        * problem.limits().get(at).bound());
    }

    /**
     * Descends until it converges, proves infeasibility or has used its effort. After each step, the watcher gets the
     * share done and the lowest bound so far.
     */
    public DualSolution run(BiConsumer<Double, Double> watcher) {
        DualSolution best = null;
        do {
            for (int step = 1; best == null || (step <= steps && !best.provesInfeasible()); step++) {
                move(step);
                if (step == steps || step % (steps / CHECKS) == 0) {
                    long stream = (long) passes * steps + step;
                    DualSolution now = bound(snapshot(), false, stream);
                    if (step <= steps * RESCALED_SHARE) {
                        now = rescale(now, stream);
                    }
                    // The minimum of sampled bounds is biased low, so only the last, on fresh samples, counts.
                    best = best == null || !listed || now.bound() < best.bound() ? now : best;
                }
                // The number of passes is not known in advance, so each takes half of the share that is left.
                watcher.accept(
                        1 - Math.pow(0.5, passes) * (1 - 0.5 * step / steps), best == null ? Double.NaN : best.bound());
            }
        } while (startsAgain(best));
        return listed ? bound(best.dualsByRegion(), true, 0) : bound(snapshot(), true, 0);
    }

    private <T> List<T> inRegions(IntFunction<T> work) {
        IntStream all = IntStream.range(0, shares.length);
        return (shares.length > 1 ? all.parallel() : all).mapToObj(work).toList();
    }

    private double[] mean(List<double[]> byRegion) {
        return IntStream.range(0, byRegion.get(0).length)
                .mapToDouble(at -> IntStream.range(0, shares.length)
                        .mapToDouble(region -> shares[region] * byRegion.get(region)[at])
                        .sum())
                .toArray();
    }

    /** A region's number of samples. Half of all samples are split by the regions' probabilities, and half evenly. */
    private int draws(int region, double times) {
        return (int) Math.max(4, times * drawsPerStep * (shares[region] + 1.0 / shares.length) / 2);
    }

    /** Moves the prices, and returns the subproblems' costs by limit. */
    private double[] movePrices(double rate) {
        Interruption.check();
        return mean(inRegions(
                at -> decompositions.get(at).step(TEMPERATURE * unit * rate, draws(at, 1), rate, STEP_FLOOR * unit)));
    }

    private void move(int step) {
        double rate = FIRST_RATE * Math.pow((listed ? LAST_RATE : LAST_DRAWN_RATE) / FIRST_RATE, (double) step / steps);
        double[] costs = movePrices(rate);
        int late = Math.max(1, step - (steps - steps / CHECKS));
        for (int at = 0; at < costs.length; at++) {
            lateCosts[at] += (costs[at] - lateCosts[at]) / late;
            recentCosts[at] += RECENT * (costs[at] - recentCosts[at]);
            Limit limit = problem.limits().get(at);
            // The excess of an outage or an age is relative, or the large early ones would swamp Adam's second moment.
            // It is relative to the recent mean, since a long payload's outage flips between 0 and 1 from step to step.
            multiplierSteps.move(
                    at,
                    (costs[at] - limit.bound())
                            / (limit.profile().chargedByProcess()
                                    ? recentCosts[at] + limit.bound() + Double.MIN_NORMAL
                                    : 1),
                    rate,
                    STEP_FLOOR * unit * problem.deliveriesPerCost(limit) * slotsPerMessage(limit));
        }
    }

    /** The fewest slots that carry the limit's message, or 1. Its multiplier must grow to what those slots could earn. */
    private double slotsPerMessage(Limit limit) {
        if (!limit.profile().rare()) {
            return 1;
        }
        User user = problem.users().get(limit.user());
        return Math.max(1, Math.ceil((double) user.packets() / Math.max(1, user.maxRate())));
    }

    private List<DualVariables> snapshot() {
        return decompositions.stream()
                .map(decomposition -> decomposition.duals.scaled(left -> 1, multipliers))
                .toList();
    }

    /** Evaluates g(p, λ) without smoothing. A matching that is not proved optimal counts with its upper bound. */
    private DualSolution bound(List<DualVariables> fixed, boolean thorough, long stream) {
        double[] payments = mean(inRegions(at -> decompositions.get(at).payments(fixed.get(at))));
        double[] earned = mean(inRegions(at -> {
            List<double[]> bySlot = decompositions
                    .get(at)
                    .earnings(
                            fixed.get(at),
                            listed || (thorough && listedAtTheEnd) ? 0 : draws(at, thorough ? steps / 16.0 : 2),
                            stream,
                            thorough);
            return new double[] {
                bySlot.stream().mapToDouble(slot -> slot[0]).sum(),
                shares[at] * bySlot.stream().mapToDouble(slot -> slot[1]).sum()
            };
        }));
        return new DualSolution(
                regions,
                fixed,
                earned[0] - StatUtils.sum(payments) + fixed.get(0).allowance(),
                3 * Math.sqrt(earned[1]),
                payments,
                hasConverged());
    }

    /** The objective's range over the policies that keep the limits, since each throughput floor adds to the return. */
    public static Objective objectiveWithinLimits(Problem problem) {
        Objective all = problem.objective();
        double floors = problem.users().stream()
                .mapToDouble(user -> user.weight() * user.minThroughput())
                .sum();
        return new Objective(all.lowest() + floors, all.highest(), all.hasGains());
    }

    /** Each limit's least cost if its user has the band to itself; 0 for the limit on energy. */
    public static double[] leastCosts(CoupledProblem whole) {
        Problem problem = whole.problem();
        return IntStream.range(0, problem.limits().size())
                .mapToDouble(at -> {
                    Limit limit = problem.limits().get(at);
                    if (limit.user() == Limit.NONE) {
                        return 0;
                    }
                    int payload = problem.processOfUser(limit.user());
                    if (payload < 0) {
                        return limit.cost(problem.slots()
                                * whole.services()
                                        .get(limit.user())
                                        .mostPackets(whole.chain(limit.user()).start()));
                    }

                    return new UserSubproblem(whole, problem.processes().get(payload)).leastCost(at);
                })
                .toArray();
    }
}

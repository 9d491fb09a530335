package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.CostProfile;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.internal.choice.Matching;

/** One region's subproblems and prices. The dual function's gradient in a price is supply less demand. */
final class Decomposition {
    final DualVariables duals;

    private final CoupledProblem coupled;
    private final long seed;
    private final boolean listed;
    private final boolean parallel;
    private final List<UserSubproblem> userProblems;
    private final List<SlotSubproblem> slotProblems;
    private final List<ContextDraws> draws;

    /** The probability that a user is in a context and requests a service, in the shape of the prices. */
    private final double[][][] demanded;

    private final ProjectedAdam[][] priceSteps;
    private final List<ProjectedAdam> userSteps;

    /** All regions share {@code multipliers}. Joint contexts are enumerated if {@code listed}, and else sampled. */
    Decomposition(CoupledProblem coupled, double[] multipliers, boolean listed, boolean parallel, long seed) {
        this.coupled = coupled;
        this.listed = listed;
        this.parallel = parallel;
        this.seed = seed;
        Problem problem = coupled.problem();
        duals = new DualVariables(coupled, DualVariables.free(coupled).prices(), multipliers);
        userProblems = problem.processes().stream()
                .map(process -> new UserSubproblem(coupled, process))
                .toList();
        slotProblems = IntStream.rangeClosed(1, problem.slots())
                .mapToObj(left -> new SlotSubproblem(coupled, left, listed))
                .toList();
        draws = IntStream.range(0, listed ? 0 : problem.slots())
                .mapToObj(slot -> new ContextDraws(coupled, Seeds.derive(seed, slot)))
                .toList();
        demanded = DualVariables.free(coupled).prices();
        priceSteps = Arrays.stream(duals.prices())
                .map(own -> Arrays.stream(own).map(ProjectedAdam::new).toArray(ProjectedAdam[]::new))
                .toArray(ProjectedAdam[][]::new);
        userSteps = slotProblems.stream()
                .map(slotProblem -> new ProjectedAdam(slotProblem.userPrices))
                .toList();
    }

    void startAt(DualVariables earlier) {
        for (int process = 0; process < demanded.length; process++) {
            for (int slot = 0; slot < demanded[process].length; slot++) {
                double[] own = earlier.prices()[process][slot];
                System.arraycopy(own, 0, duals.prices()[process][slot], 0, own.length);
            }
        }
    }

    private IntStream each(int count) {
        return parallel ? IntStream.range(0, count).parallel() : IntStream.range(0, count);
    }

    /** Solves all subproblems, moves each price by its excess demand, and returns the solutions' costs by limit. */
    double[] step(double temperature, int drawCount, double rate, double floor) {
        List<Limit> limits = coupled.problem().limits();
        double[] costs = new double[limits.size()];
        each(userProblems.size() + slotProblems.size()).forEach(at -> {
            int slot = at - userProblems.size();
            if (slot < 0) {
                userProblems.get(at).solve(duals, temperature);
                userProblems.get(at).computeDemand(demanded[at], costs);
            } else if (listed) {
                slotProblems.get(slot).solveInAllContexts(duals, temperature);
            } else {
                slotProblems.get(slot).solveInDraws(duals, draws.get(slot), drawCount);
            }
        });
        each(slotProblems.size()).forEach(slot -> movePrices(slot, rate, floor));
        Arrays.setAll(
                costs, at -> limits.get(at).profile().chargedByProcess() ? costs[at] : costOfSupply(limits.get(at)));
        return costs;
    }

    private void movePrices(int slot, double rate, double floor) {
        SlotSubproblem slotProblem = slotProblems.get(slot);
        for (UserProcess process : coupled.problem().processes()) {
            double[] start = coupled.chain(process.user()).start();
            int count = coupled.services().get(process.user()).count();
            for (int context = 0; context < start.length; context++) {
                double seen = slotProblem.seen[process.user()][context];
                for (int at = context * count; seen > 0 && start[context] > 0 && at < (context + 1) * count; at++) {
                    double excess = demanded[process.index()][slot][at] / start[context]
                            - slotProblem.supplied[process.user()][at] / seen;
                    priceSteps[process.index()][slot].move(at, excess, rate, floor);
                }
            }
        }
        for (int at = 0; at < slotProblem.userPrices.length; at++) {
            userSteps.get(slot).move(at, -slotProblem.unserved[at], rate, floor);
        }
    }

    /** The cost, under a limit that is linear in packets and power, of what the slot subproblems chose to send. */
    private double costOfSupply(Limit limit) {
        CostProfile profile = limit.profile();
        return limit.cost(0)
                + slotProblems.stream()
                        .mapToDouble(slot -> profile.perPower() * slot.power
                                + (profile.perPacket() == 0
                                        ? 0
                                        : profile.perPacket()
                                                * coupled.services()
                                                        .get(limit.user())
                                                        .packetsOf(slot.supplied[limit.user()])))
                        .sum();
    }

    /** By reliable user, its subproblem's optimal cost V at these dual variables, without smoothing. */
    double[] payments(DualVariables fixed) {
        return each(userProblems.size())
                .mapToDouble(at -> userProblems.get(at).solve(fixed, 0))
                .toArray();
    }

    /** By slot, the mean of max R and that estimate's variance. A {@code drawCount} of 0 enumerates the contexts. */
    List<double[]> earnings(DualVariables fixed, int drawCount, long stream, boolean thorough) {
        int branches = thorough ? Matching.MOST_BRANCHES : Matching.QUICK_BRANCHES;
        return each(slotProblems.size())
                .mapToObj(slot -> {
                    if (drawCount == 0) {
                        return new double[] {slotProblems.get(slot).earnsOverAll(fixed, branches), 0};
                    }
                    SummaryStatistics earned = slotProblems
                            .get(slot)
                            .earnsInDraws(
                                    fixed,
                                    new ContextDraws(coupled, Seeds.derive(seed, slot, stream)),
                                    drawCount,
                                    Math.min(branches, SlotSubproblem.DRAWN_BRANCHES));
                    return new double[] {earned.getMean(), earned.getVariance() / drawCount};
                })
                .toList();
    }
}

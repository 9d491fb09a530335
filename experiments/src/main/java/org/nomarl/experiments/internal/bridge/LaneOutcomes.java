package org.nomarl.experiments.internal.bridge;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.internal.ScoreFigures;

/**
 * Writes what a slot gave in every lane, without building a step for each. The buffer holds five arrays end to end:
 * the rewards, the contributions to the outages, the packets delivered, the contributions to the stated limits, and the
 * rewards by user.
 */
final class LaneOutcomes {
    private final Problem problem;
    private final int lanes;
    private final List<Limit> stated;
    private final DoubleBuffer shared;

    /** Null where neither the reward nor a limit depends on which signals were sent. */
    private final @Nullable SignalCosts signalCosts;

    /** For each process, the indices in {@code stated} of the limits that it charges. */
    private final int[][] charged;

    /** {@code [process][lane]}: the state in which the slot was played, and the packets that were acknowledged. */
    private final int[][] before;

    private final int[][] acknowledged;

    private final double[] rewards;

    /** {@code [lane * users + user]}. */
    private final double[] rewardsByUser;

    private final int[] throughputUsers;

    /** These two are {@code [lane * reliable users + rank]}. */
    private final double[] outages;

    private final double[] delivered;

    /** {@code [lane * stated limits + limit]}. */
    private final double[] contributions;

    LaneOutcomes(Problem problem, int lanes, DoubleBuffer shared) {
        this.problem = problem;
        this.lanes = lanes;
        this.shared = shared;
        stated = Arrays.stream(problem.statedLimits())
                .mapToObj(problem.limits()::get)
                .toList();
        charged = problem.processes().stream()
                .map(process -> IntStream.range(0, stated.size())
                        .filter(at -> stated.get(at).profile().chargedByProcess()
                                && stated.get(at).user() == process.user())
                        .toArray())
                .toArray(int[][]::new);
        before = new int[charged.length][lanes];
        acknowledged = new int[charged.length][lanes];
        rewards = new double[lanes];
        rewardsByUser = new double[lanes * problem.users().size()];
        throughputUsers = ScoreFigures.throughputUsers(problem);
        outages = new double[lanes * problem.limitCount()];
        delivered = new double[outages.length];
        contributions = new double[lanes * stated.size()];
        signalCosts = problem.limitsOnlyOutages()
                        && !problem.hasTraffic()
                        && !problem.isWeighted()
                        && throughputUsers.length == 1
                ? null
                : new SignalCosts(problem, stated, rewards, rewardsByUser, acknowledged, contributions);
    }

    /** Notes the states in which the episodes begin. */
    void begin(EnvironmentBatch batch) {
        problem.processes()
                .forEach(process -> Arrays.setAll(before[process.index()], lane -> batch.stateOf(lane, process)));
    }

    /** Writes the outcomes of the slot in which the batch has just played these actions. */
    void write(EnvironmentBatch batch, int[] actions) {
        Arrays.fill(contributions, 0);
        Arrays.fill(rewardsByUser, 0);
        for (int lane = 0; lane < lanes; lane++) {
            if (signalCosts == null) {
                rewards[lane] = batch.reward(lane);
                rewardsByUser[lane * problem.users().size() + throughputUsers[0] - 1] = rewards[lane];
            } else {
                rewards[lane] = 0;
                signalCosts.add(actions, lane, batch.acks(lane));
            }
        }
        for (UserProcess process : problem.processes()) {
            add(batch, process);
        }
        shared.clear()
                .put(rewards)
                .put(outages)
                .put(delivered)
                .put(contributions)
                .put(rewardsByUser);
    }

    private void add(EnvironmentBatch batch, UserProcess process) {
        int index = process.index();
        int reliable = problem.limitCount();
        int slotsLeft = batch.slotsLeft() + 1;
        for (int lane = 0; lane < lanes; lane++) {
            int state = before[index][lane];
            int next = batch.stateOf(lane, process);
            int after = process.evolves() ? process.afterDelivery(state, acknowledged[index][lane]) : next;
            double cost =
                    process.observedCost(state, after, slotsLeft) + (slotsLeft == 1 ? process.terminalCost(after) : 0);
            before[index][lane] = next;
            double reward = process.reward(state, after);
            rewards[lane] += reward;
            rewardsByUser[lane * problem.users().size() + process.user()] = reward;
            if (index < reliable) {
                outages[lane * reliable + index] = cost * process.valuePerCost();
                delivered[lane * reliable + index] = process.backlog(state) - process.backlog(after);
            }
            if (cost != 0) {
                charge(batch, lane, process, cost);
            }
        }
        Arrays.fill(acknowledged[index], 0);
    }

    private void charge(EnvironmentBatch batch, int lane, UserProcess process, double cost) {
        for (int at : charged[process.index()]) {
            Limit limit = stated.get(at);
            double share = limit.zone() == Limit.NONE ? 1 : limit.ofProcess(process.user(), batch.state(lane));
            contributions[lane * stated.size() + at] += share * cost * limit.valuePerCost();
        }
    }
}

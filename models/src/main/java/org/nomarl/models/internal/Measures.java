package org.nomarl.models.internal;

import java.util.Arrays;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.Score;

/**
 * The layout of the vector in which passes and tallies accumulate a score: the reward, each limit's cost, and then the
 * <em>usage</em>, which is each throughput user's packets followed by the sum of the power shares.
 */
public final class Measures {
    private final Problem problem;
    private final int[] placeOfUser;
    private final int size;

    public Measures(Problem problem) {
        this.problem = problem;
        placeOfUser = new int[problem.users().size()];
        int next = priced();
        for (int user = 0; user < placeOfUser.length; user++) {
            placeOfUser[user] = problem.users().get(user).wantsThroughput() ? next++ : -1;
        }
        size = next + 1;
    }

    public int size() {
        return size;
    }

    /** The number of entries in the Lagrangian: the reward and the costs. The usage follows them. */
    public int priced() {
        return 1 + problem.limits().size();
    }

    /** Adds the part of a slot's costs that does not depend on what is sent. */
    public void addSlot(double[] totals) {
        for (int limit = problem.processes().size(); limit + 1 < priced(); limit++) {
            totals[1 + limit] += problem.limits().get(limit).ofSlot();
        }
    }

    /** Adds the expected reward, costs and usage of a signal with the error probability {@code miss}. */
    public void addSignal(Signal signal, double miss, double[] totals) {
        totals[0] += signal.weightedReward() * (1 - miss);
        for (int limit = problem.processes().size(); limit + 1 < priced(); limit++) {
            totals[1 + limit] += problem.limits().get(limit).ofSignal(signal, miss);
        }
        addUsage(signal, 1 - miss, totals);
    }

    /** What a unit of the process's cost adds to the reward and to each limit's cost, given the zones that are shown. */
    public double[] perCost(UserProcess process, State shown) {
        double[] changes = new double[priced()];
        Arrays.setAll(
                changes,
                at -> at == 0
                        ? -process.penalty()
                        : problem.limits().get(at - 1).ofProcess(process.user(), shown));
        return changes;
    }

    /** The reward from which planning takes off what queues and ages cost. */
    public double rewardAtNoCost() {
        return problem.evolving().stream()
                .mapToDouble(UserProcess::rewardAtNoCost)
                .sum();
    }

    /** Adds the expected usage of a signal that is decoded with the probability {@code delivered}. */
    public void addUsage(Signal signal, double delivered, double[] totals) {
        if (!signal.isReliable()) {
            totals[placeOfUser[signal.user()]] += delivered * signal.rate();
        }
        totals[size - 1] += signal.power();
    }

    /** The score of per-episode means, whose usage is optional. Costs are clipped to [0, 1] against rounding. */
    public Score score(double[] means) {
        Score score = Score.of(
                problem,
                means[0],
                Arrays.stream(means, 1, priced())
                        .map(cost -> Math.max(0, Math.min(1, cost)))
                        .toArray());
        return means.length < size
                ? score
                : score.withUsage(
                        Arrays.copyOfRange(means, priced(), size - 1),
                        means[size - 1] * problem.band().slotJoules());
    }
}

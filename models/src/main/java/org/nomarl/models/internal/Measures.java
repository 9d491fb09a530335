package org.nomarl.models.internal;

import java.util.Arrays;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.models.Score;

/**
 * The layout of all that a score is made of, as passes and tallies add it up: the reward, each limit's cost, and then the
 * <em>usage</em>, which is each throughput user's packets and last the sum of the power shares.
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
            placeOfUser[user] = problem.users().get(user).reliable() ? -1 : next++;
        }
        size = next + 1;
    }

    public int size() {
        return size;
    }

    /** How many come before the usage. */
    public int priced() {
        return 1 + problem.limits().size();
    }

    /** Adds what a slot costs before its signals count. */
    public void addSlot(double[] totals) {
        for (int limit = problem.processes().size(); limit + 1 < priced(); limit++) {
            totals[1 + limit] += problem.limits().get(limit).ofSlot();
        }
    }

    /** Adds all the means of a signal that is missed with this chance. */
    public void addSignal(Signal signal, double miss, double[] totals) {
        totals[0] += signal.reward() * (1 - miss);
        for (int limit = problem.processes().size(); limit + 1 < priced(); limit++) {
            totals[1 + limit] += problem.limits().get(limit).ofSignal(signal, miss);
        }
        addUsage(signal, 1 - miss, totals);
    }

    /** Adds a signal that is delivered with this chance. */
    public void addUsage(Signal signal, double delivered, double[] totals) {
        if (!signal.isReliable()) {
            totals[placeOfUser[signal.user()]] += delivered * signal.rate();
        }
        totals[size - 1] += signal.power();
    }

    /** From means per episode, which may stop short of the usage. Sums of costs can pass their range by rounding. */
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

package org.nomarl.agents.internal.offline;

import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.learner.RunListener;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;

/**
 * Advises on the further slots that a log needs for tighter bounds.
 *
 * @param covered the number of actions that the log holds at least {@code leastTries} times
 */
record LogAdvice(Problem problem, LogCounts log, int covered, int leastTries) {
    /** Shares of the reachable throughput: a margin that costs more than the first warns, and aims at the second. */
    private static final double COSTLY_MARGIN = 0.2;

    private static final double FAIR_MARGIN = 0.08;

    /** Warns if the confidence margin is costly, and returns the further slots, by action, that would shrink it. */
    Map<Integer, Long> lacking(Attempt chosen, Attempt reachable, RunListener listener) {

        double lowest = chosen.policy().problem().objective().lowest();
        double gain = reachable.estimate().objective() - lowest;
        double cost = !chosen.holds() ? 1 : gain > 0 ? 1 - (chosen.estimate().objective() - lowest) / gain : 0;
        Map<Integer, Long> lacking = new TreeMap<>();
        for (int limit = 0; cost > COSTLY_MARGIN && limit < chosen.upper().length; limit++) {
            double margin = (reachable.upper()[limit] - reachable.estimate().costs()[limit])
                    / (Double.MIN_NORMAL + problem.limitBounds()[limit]);
            if (reachable.upper()[limit] > problem.limitBounds()[limit] && problem.limitBounds()[limit] > 0) {
                // A margin of several times the limit comes from counts without misses, and shrinks as 1 / slots.
                new CountSensitivity(log, limit)
                        .slotsToNarrow(
                                reachable.policy(),
                                Math.max(1, margin) * Math.pow(Math.min(cost, margin) / FAIR_MARGIN, 2))
                        .forEach((action, slots) -> lacking.merge(action, slots, Math::max));
            }
        }
        if (cost > COSTLY_MARGIN && chosen.holds()) {
            listener.warning("the margin for confirmation costs " + Numbers.percent(cost) + " of the "
                    + Numbers.brief(reachable.estimate().objective()) + (problem.isWeighted() ? "" : " packets")
                    + " that the log suggests are reachable"
                    + remedy(lacking));
        }
        return lacking;
    }

    private String remedy(Map<Integer, Long> lacking) {
        return lacking.isEmpty()
                ? ""
                : "; it lacks about "
                        + Numbers.count((double) lacking.values().stream()
                                .mapToLong(slots -> slots)
                                .sum()) + " slots of " + lacking.size() + " actions, above all "
                        + lacking.entrySet().stream()
                                .sorted(Map.Entry.<Integer, Long>comparingByValue()
                                        .reversed())
                                .limit(3)
                                .map(need -> Numbers.count((double) need.getValue()) + " of ("
                                        + problem.actions().get(need.getKey()) + ")")
                                .collect(Collectors.joining(", "))
                        + "; 'noma collect --needs RUN' gathers them";
    }

    Verdict unconfirmed(Attempt safest, Map<Integer, Long> lacking) {
        double[] limits = problem.limitBounds();
        int worst = Verdict.worstLimit(problem, safest.upper());
        Limit limit = problem.limits().get(worst);
        double estimate = safest.estimate().costs()[worst];
        String advice = "the log covers " + covered + " of "
                + problem.actionCount() + " actions (" + leastTries
                + " or more slots each), and the safest policy among them puts "
                + limit.name() + " at about " + Numbers.brief(limit.value(estimate))
                + (limit.valuePerCost() < 0 ? ", at least " : ", at most ")
                + Numbers.brief(limit.value(safest.upper()[worst])) + ", against a limit of "
                + Numbers.exact(limit.stated());
        if (estimate >= limits[worst]) {
            return new Verdict(
                    false,
                    safest.policy(),
                    safest.estimate(),
                    safest.upper(),
                    OptionalLong.empty(),
                    advice
                            + "; it lacks enough slots of actions that serve this user more safely, if the scenario has any");
        }
        long needed = Verdict.roughly(Math.min(
                1e17,
                2
                        * log.slots()
                        * Math.pow(
                                (safest.upper()[worst] - estimate) / (limits[worst] - estimate),
                                estimate > 0 ? 2 : 1)));
        return new Verdict(
                false,
                safest.policy(),
                safest.estimate(),
                safest.upper(),
                OptionalLong.of(needed),
                advice + "; a log like this one would need roughly " + Numbers.count((double) needed) + " slots"
                        + remedy(lacking));
    }
}

package org.nomarl.experiments.internal.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.tables.ObservationRows;
import org.nomarl.models.internal.ScoreFigures;

/** What Python is told of a problem's observations, actions and limits. */
public final class Spaces {
    private Spaces() {}

    static Json of(Problem problem) {
        List<Feature> columns = ObservationRows.columns(problem);
        double rewardUnit = rewardUnit(problem);
        return new Json()
                .put("names", columns.stream().map(Feature::name).toList())
                .put("lowest", columns.stream().map(Feature::lowest).toList())
                .put("highest", columns.stream().map(Feature::highest).toList())
                .put("actions", problem.actionCount())
                .put("boxSize", BoxActions.PER_USER * problem.users().size())
                .put("maxOutages", problem.maxOutages())
                .put(
                        "processes",
                        problem.processes().stream()
                                .map(process -> new Json()
                                        .put("user", process.user())
                                        .put("maxRate", process.maxRate())
                                        .put("evolves", process.evolves()))
                                .toList())
                .put(
                        "limits",
                        Arrays.stream(problem.statedLimits())
                                .mapToObj(problem.limits()::get)
                                .map(limit -> of(limit, rewardUnit * problem.deliveriesPerCost(limit)))
                                .toList())
                .put("users", problem.users().size())
                .put("slots", problem.slots())
                .put("subchannels", problem.subchannels())
                .put("superposedUsers", problem.actions().superposedUsers());
    }

    /** About the most that one slot earns, which gives a multiplier's first steps their size. */
    private static double rewardUnit(Problem problem) {
        double ofTransmission = IntStream.range(0, problem.actionCount())
                .mapToDouble(number -> problem.action(number).weightedReward(-1L))
                .max()
                .orElseThrow();
        return Math.max(problem.weightScale(), problem.subchannels() * ofTransmission);
    }

    private static Json of(Limit limit, double multiplierUnit) {
        return new Json()
                .put("shown", ScoreFigures.identity(limit).put("limit", limit.stated()))
                .put("atNoCost", limit.value(0))
                .put("perCost", limit.valuePerCost())
                .put("multiplierUnit", multiplierUnit);
    }

    /**
     * For each transmission, a bit mask of the processes that must be {@link org.nomarl.env.State#isOpen open} for it to be
     * useful. All bits are set if it is never useful. Only users with a rate of 0 count, so some action always remains.
     */
    public static long[] needs(Problem problem) {
        return IntStream.range(0, problem.actionCount())
                .mapToLong(number -> problem.action(number).signals().stream()
                        .filter(signal ->
                                problem.users().get(signal.user()).rates().get(0) == 0)
                        .mapToLong(
                                signal -> signal.power() == 0 ? -1L : signal.isReliable() ? 1L << signal.payload() : 0)
                        .reduce(0, (first, second) -> first | second))
                .toArray();
    }
}

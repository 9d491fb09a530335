package org.nomarl.experiments.internal.bridge;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.tables.ObservationRows;

/** What Python is told of a problem's observations, actions and limits. */
public final class Spaces {
    private Spaces() {}

    static Json of(Problem problem) {
        List<Feature> columns = ObservationRows.columns(problem);
        return new Json()
                .put("names", columns.stream().map(Feature::name).toList())
                .put("lowest", columns.stream().map(Feature::lowest).toList())
                .put("highest", columns.stream().map(Feature::highest).toList())
                .put("actions", problem.actionCount())
                .put("boxSize", BoxActions.PER_USER * problem.users().size())
                .put("maxOutages", problem.maxOutages())
                .put(
                        "payloads",
                        problem.processes().stream()
                                .map(process ->
                                        new Json().put("user", process.user()).put("maxRate", process.maxRate()))
                                .toList())
                .put("limits", problem.limits().stream().map(Spaces::of).toList())
                .put("slots", problem.slots())
                .put("subchannels", problem.subchannels())
                .put("superposedUsers", problem.actions().superposedUsers())
                .put(
                        "rewardUnit",
                        Math.max(
                                1,
                                problem.subchannels()
                                        * IntStream.range(0, problem.actionCount())
                                                .map(action -> problem.reward(action, -1L))
                                                .max()
                                                .orElseThrow()));
    }

    private static Json of(Limit limit) {
        Json shown = new Json().put("kind", limit.kind().name().toLowerCase(Locale.ROOT));
        if (limit.user() != Limit.NONE) {
            shown.put("user", limit.user() + 1);
        }
        if (limit.zone() != Limit.NONE) {
            shown.put("zone", limit.zone() + 1);
        }
        return new Json()
                .put("shown", shown.put("limit", limit.stated()))
                .put("atNoCost", limit.value(0))
                .put("perCost", limit.valuePerCost());
    }

    /**
     * For each transmission, a bit mask of the payloads that must be undelivered and still deliverable for it to be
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

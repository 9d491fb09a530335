package org.nomarl.experiments.internal.comparison;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.internal.DistanceTable;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.chart.ActionMap;
import org.nomarl.experiments.internal.chart.Schedule;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.models.internal.ScoreFigures;

/**
 * Everything from which the report of a comparison or a run is drawn.
 *
 * @param notes what is known of the optimum, in a few sentences
 * @param planned how many entries there will be
 * @param frontier the best objective (y) at each value (x) of the {@link Verdicts#traded} limit or, with several limits, each factor on them
 */
public record Findings(
        String name,
        Problem problem,
        String sizes,
        Table users,
        String notes,
        int planned,
        Yardstick yardstick,
        List<Series.Point> frontier,
        List<Entry> entries,
        List<ActionMap> maps,
        List<Schedule> schedules,
        List<Delays> delays) {
    private static final int LISTED_USERS = 4;

    /** These findings with the runs of the user's own methods from {@code other}, and a further note. */
    public Findings with(Findings other, String note) {
        List<Entry> added = other.entries.stream()
                .filter(entry -> !Method.isBuiltIn(entry.method()))
                .toList();
        return new Findings(
                name,
                problem,
                sizes,
                users,
                notes + note,
                planned + added.size(),
                yardstick,
                frontier,
                joined(entries, added, Entry::method),
                joined(maps, other.maps, ActionMap::id),
                joined(schedules, other.schedules, Schedule::id),
                joined(delays, other.delays, Delays::method));
    }

    /** Both lists, without those of the second whose key the first has too. */
    private static <T> List<T> joined(List<T> first, List<T> second, Function<T, String> key) {
        List<String> known = first.stream().map(key).toList();
        return Stream.concat(first.stream(), second.stream().filter(item -> !known.contains(key.apply(item))))
                .toList();
    }

    public List<Entry> finished() {
        return entries.stream().filter(entry -> entry.evaluation().isPresent()).toList();
    }

    public static Map<String, List<Entry>> byMethod(List<Entry> entries) {
        return entries.stream().collect(Collectors.groupingBy(Entry::method, LinkedHashMap::new, Collectors.toList()));
    }

    public Goal goal() {
        return Goal.of(problem);
    }

    /** The entry's share of {@code figure}. NaN if the entry breaks a limit, or there is no share. */
    public double share(Entry entry, double figure) {
        return goal().share(entry.score().objective(), entry.score().keepsLimits(problem), figure);
    }

    /** A warning, if some method drops payloads on purpose. */
    public Optional<String> dropping() {
        return Verdicts.dropping(
                finished().stream()
                        .filter(entry -> !Dropping.materiallyDropped(problem, entry.score())
                                .isEmpty())
                        .map(Entry::method),
                problem.hasTraffic(),
                "--no-dropping stops that in every method but the optimum itself");
    }

    /** A few lines on how the figures were obtained. */
    public String basis() {
        long exact = finished().stream()
                .filter(entry -> entry.evaluation().orElseThrow().exact())
                .count();
        return Summary.unfinished(finished().size(), planned)
                + notes
                + (goal().isNothing(yardstick.objective())
                        ? "No policy can earn anything here, so the best one is that whose most used limit is used least. "
                        : "")
                + finished().stream()
                        .flatMap(entry ->
                                Verdicts.text(entry.evaluation().orElseThrow().integration()).stream())
                        .findFirst()
                        .map(how -> "The uplink's model is " + how + ". ")
                        .orElse("")
                + (finished().stream()
                                .allMatch(entry -> ScoreFigures.starved(problem, entry.score())
                                        .isEmpty())
                        ? ""
                        : "Where fairness is marked *, a throughput user gets almost nothing; minThroughput sets a floor. ")
                + (finished().isEmpty()
                        ? ""
                        : exact == finished().size()
                                ? "All figures are exact."
                                : exact > 0
                                        ? "Figures marked ~ are simulated or numerical, and the others exact."
                                        : "All figures are simulated or numerical.");
    }

    /** A row for each method and seed. */
    public Table table() {
        Map<String, Function<Score, String>> further = furtherColumns();
        Table table = new Table(
                Stream.of(
                                List.of("method", "level", "seed", goal().name()),
                                further.keySet(),
                                List.of(yardstick.column(), "limit"))
                        .flatMap(Collection::stream)
                        .toList(),
                new ArrayList<>());
        for (Entry entry : finished()) {
            Evaluation evaluation = entry.evaluation().orElseThrow();
            List<Object> row = new ArrayList<>(List.of(
                    entry.method(),
                    level(entry),
                    entry.learning().isPresent() ? entry.seed() : "-",
                    (evaluation.exact() ? "" : "~")
                            + Numbers.fixed(entry.score().objective(), 4)));
            further.values().forEach(cell -> row.add(cell.apply(entry.score())));
            row.add(yardstick.text(evaluation.estimate(), entry.score().keepsLimits(problem)));
            row.add(Verdicts.ofLimits(evaluation.estimate(), problem)
                    + (entry.learning().map(Entry.Learning::confirmed).orElse(true) ? "" : ", not confirmed"));
            table.rows().add(row);
        }
        return table;
    }

    /** The columns after the objective's, such as outages, ages, fairness and energy, each only where it matters. */
    private Map<String, Function<Score, String>> furtherColumns() {
        Map<String, Function<Score, String>> columns = new LinkedHashMap<>();
        boolean ages = problem.users().stream().anyMatch(User::status);
        if (problem.limitCount() > 0 || !ages) {
            columns.put("outage", score -> Verdicts.outages(score, problem));
        }
        if (dropping().isPresent()) {
            columns.put("of which unserved", score -> Verdicts.shares(score.unserved(), problem));
        }
        if (ages) {
            columns.put("mean age", Verdicts::ages);
        }
        if (problem.isWeighted() && ScoreFigures.throughputUsers(problem).length > 0) {
            columns.put(
                    "throughput",
                    score -> Double.isNaN(score.throughput()) ? "-" : Numbers.fixed(score.throughput(), 2));
        }
        if (goal().isNothing(yardstick.objective())) {
            columns.put("worst use of a limit", score -> Numbers.brief(ScoreFigures.worstUse(problem, score)));
        }
        if (problem.users().stream().anyMatch(user -> user.zones().isCut())) {
            columns.put("worst zone", score -> Numbers.fixed(Verdicts.outageUse(score, problem), 2) + " × limit");
        }
        if (ScoreFigures.fairnessMatters(problem)) {
            if (ScoreFigures.throughputUsers(problem).length <= LISTED_USERS) {
                columns.put(
                        "by user",
                        score -> Arrays.stream(score.throughputs())
                                .mapToObj(packets -> Numbers.fixed(packets, 2))
                                .collect(Collectors.joining(", ")));
            }
            columns.put(
                    "fairness",
                    score -> score.throughputs().length == 0
                            ? "-"
                            : Numbers.fixed(score.fairness(), 2)
                                    + (ScoreFigures.starved(problem, score).isEmpty() ? "" : "*"));
        }
        if (ScoreFigures.energyMatters(problem)) {
            columns.put("energy (J)", score -> Numbers.brief(score.energyJoules()));
        }
        return columns;
    }

    public static String level(Entry entry) {
        return entry.learning()
                .map(learning -> learning.level() + (entry.form().isEmpty() ? "" : ", " + entry.form()))
                .orElse(entry.form().isEmpty() ? "-" : entry.form());
    }

    public List<Json> json() {
        return finished().stream()
                .map(entry -> {
                    Json json = new Json()
                            .put("method", entry.method())
                            .putAll(Verdicts.json(entry.evaluation().orElseThrow(), problem))
                            .put("shareOfOptimum", Double.NaN)
                            .putAll(yardstick.shareJson(
                                    entry.evaluation().orElseThrow().estimate(),
                                    entry.score().keepsLimits(problem)));
                    if (!entry.form().isEmpty()) {
                        json.put("form", entry.form());
                    }
                    entry.learning()
                            .ifPresent(learning -> json.put("seed", entry.seed())
                                    .put("confirmed", learning.confirmed())
                                    .put("steps", learning.steps())
                                    .put("blackBox", learning.modelFree())
                                    .put("level", learning.level()));
                    return new DistanceTable(problem, entry.bands()).addTo(json);
                })
                .toList();
    }
}

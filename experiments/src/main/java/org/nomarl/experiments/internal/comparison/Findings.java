package org.nomarl.experiments.internal.comparison;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.internal.DistanceTable;
import org.nomarl.experiments.internal.Summary;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Verdicts;
import org.nomarl.experiments.internal.chart.ActionMap;
import org.nomarl.experiments.internal.chart.Series;

/**
 * All that the report of a comparison or a run is drawn from.
 *
 * @param notes what is known of the optimum, in a few sentences
 * @param planned how many entries there will be
 * @param optimum its throughput; NaN where there is none, and so for the {@code bound}
 * @param frontier outages, or with several limits the factor on them all, with the most throughput at each
 */
public record Findings(
        String name,
        Problem problem,
        String sizes,
        Table users,
        String notes,
        int planned,
        double optimum,
        double bound,
        List<Series.Point> frontier,
        List<Entry> entries,
        List<ActionMap> maps) {
    public List<Entry> finished() {
        return entries.stream().filter(entry -> entry.evaluation().isPresent()).toList();
    }

    public static Map<String, List<Entry>> byMethod(List<Entry> entries) {
        return entries.stream().collect(Collectors.groupingBy(Entry::method, LinkedHashMap::new, Collectors.toList()));
    }

    public double shareOfOptimum(Entry entry) {
        return Verdicts.shareOfOptimum(entry.score().throughput(), entry.score().keepsLimits(problem), optimum);
    }

    /** A few lines on how the figures were obtained. */
    public String basis() {
        long exact = finished().stream()
                .filter(entry -> entry.evaluation().orElseThrow().exact())
                .count();
        return Summary.unfinished(finished().size(), planned)
                + notes
                + (finished().isEmpty()
                        ? ""
                        : exact == finished().size()
                                ? "All figures are exact."
                                : exact > 0
                                        ? "Figures marked ~ are simulated or numerical, and the others exact."
                                        : "All figures are simulated or numerical.");
    }

    /** A row per method and seed, for people. */
    public Table table() {
        Table table = new Table("method", "level", "seed", "throughput", "outage", "of optimum", "limit");
        for (Entry entry : finished()) {
            Evaluation evaluation = entry.evaluation().orElseThrow();
            table.add(
                    entry.method(),
                    level(entry),
                    entry.learning().isPresent() ? entry.seed() : "-",
                    (evaluation.exact() ? "" : "~")
                            + Numbers.fixed(entry.score().throughput(), 4),
                    Verdicts.outages(entry.score(), problem),
                    Verdicts.percentOrDash(shareOfOptimum(entry)),
                    Verdicts.ofLimits(evaluation.estimate(), problem)
                            + (entry.learning().map(Entry.Learning::confirmed).orElse(true) ? "" : ", not confirmed"));
        }
        return table;
    }

    public static String level(Entry entry) {
        return entry.learning()
                .map(learning -> Verdicts.level(learning.blackBox()))
                .orElse("-");
    }

    public List<Json> json() {
        return finished().stream()
                .map(entry -> {
                    Json json = new Json()
                            .put("method", entry.method())
                            .putAll(Verdicts.json(entry.evaluation().orElseThrow(), problem))
                            .put("shareOfOptimum", shareOfOptimum(entry));
                    entry.learning()
                            .ifPresent(learning -> json.put("seed", entry.seed())
                                    .put("confirmed", learning.confirmed())
                                    .put("steps", learning.steps())
                                    .put("blackBox", learning.blackBox()));
                    return new DistanceTable(problem, entry.bands()).addTo(json);
                })
                .toList();
    }
}

package org.nomarl.experiments.internal.comparison;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.experiments.DistanceBand;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.internal.DistanceTable;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.chart.ActionMap;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.experiments.internal.chart.Series;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.solver.Integration;

/** Stores a comparison's findings, so that its report can be drawn again, or before it ends. Long lists are packed. */
public final class FindingsFile {
    public static final String NAME = "comparison.json";

    private static final String FORMAT = "noma-comparison";
    private static final int VERSION = 1;

    private FindingsFile() {}

    public static void write(Path folder, Findings findings) {
        AtomicFiles.write(
                folder.resolve(NAME),
                Json.document(FORMAT, VERSION)
                        .put("name", findings.name())
                        .put("rules", ProblemFormat.write(findings.problem()))
                        .put("sizes", findings.sizes())
                        .put(
                                "users",
                                Stream.concat(Stream.of(findings.users().header()), findings.users().rows().stream())
                                        .toList())
                        .put("notes", findings.notes())
                        .put("planned", findings.planned())
                        .put("yardsticks", pack(Stream.of(new double[] {
                            findings.yardstick().optimum(),
                            findings.yardstick().bound(),
                            findings.yardstick().error(),
                            findings.yardstick().estimated() ? 1 : 0
                        })))
                        .put("frontier", pack(findings.frontier().stream().map(point ->
                                new double[] {point.x(), point.y()})))
                        .put(
                                "entries",
                                findings.entries().stream()
                                        .map(FindingsFile::json)
                                        .toList())
                        .put(
                                "maps",
                                findings.maps().stream().map(FindingsFile::json).toList())
                        .put(
                                "schedules",
                                findings.schedules().stream()
                                        .map(Schedules::json)
                                        .toList())
                        .put(
                                "delays",
                                findings.delays().stream().map(Delays::json).toList())
                        .toString());
    }

    public static Findings read(Path folder) {
        Node root = Documents.read(folder.resolve(NAME), SizeLimits.POLICY_BYTES);
        root.checkFormat(FORMAT, VERSION);
        List<List<String>> users =
                root.get("users").oneOrMore().stream().map(FindingsFile::texts).toList();
        double[] yardsticks =
                rows(root.get("yardsticks")).findFirst().orElseThrow(() -> root.error("the yardsticks are missing"));
        String notes = root.get("notes").text();
        Problem problem = ProblemFormat.read(root.get("rules"));
        return new Findings(
                root.get("name").text(),
                problem,
                root.get("sizes").text(),
                new Table(users.get(0), List.copyOf(users.subList(1, users.size()))),
                notes.isEmpty() ? "" : notes + " ",
                root.get("planned").integer(),
                new Yardstick(
                        Goal.of(problem),
                        yardsticks[0],
                        yardsticks[1],
                        yardsticks.length > 2 ? yardsticks[2] : 0,
                        yardsticks.length > 3 && yardsticks[3] == 1),
                rows(root.get("frontier"))
                        .map(row -> new Series.Point(row[0], row[1]))
                        .toList(),
                root.get("entries").items().stream()
                        .map(entry -> entry(entry, problem))
                        .toList(),
                root.get("maps").items().stream().map(FindingsFile::map).toList(),
                root.find("schedules").map(Node::items).orElse(List.of()).stream()
                        .map(schedule -> Schedules.read(schedule, problem))
                        .toList(),
                root.find("delays").map(Node::items).orElse(List.of()).stream()
                        .map(delays -> Delays.read(delays, problem))
                        .toList());
    }

    private static String pack(Stream<double[]> rows) {
        return Binary.pack(out -> Binary.write(out, rows.toArray(double[][]::new)));
    }

    private static Stream<double[]> rows(Node packed) {
        return Arrays.stream(Binary.unpack(packed, Binary::readRows));
    }

    private static List<String> texts(Node list) {
        return list.items().stream().map(Node::text).toList();
    }

    /** A stored row: the values in {@code first}, then the objective, then the costs. */
    private static double[] row(Score score, double... first) {
        return Stream.of(first, new double[] {score.objective()}, score.costs())
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static Score score(Problem problem, double[] row, int from) {
        return Score.of(problem, row[from], Arrays.copyOfRange(row, from + 1, row.length));
    }

    private static Json json(Evaluation evaluation) {
        Estimate estimate = evaluation.estimate();
        return new Json()
                .put("exact", evaluation.exact())
                .put(
                        "usage",
                        pack(Stream.of(
                                estimate.score().throughputs(),
                                new double[] {
                                    estimate.score().energyJoules(),
                                    evaluation.integration().error()
                                },
                                estimate.score().unserved(),
                                estimate.throughputInterval())))
                .put("law", evaluation.integration().method().name())
                .put(
                        "numbers",
                        pack(Stream.concat(
                                Stream.of(row(estimate.score()), estimate.objectiveInterval()),
                                estimate.costIntervals().stream())));
    }

    /** Reads an evaluation. Files of 0.2.0 lack the keys "usage" and "law". Those of 0.3.0 lack the unserved shares and, as they have no weights, a separate interval for the throughput. */
    private static Evaluation evaluation(Node node, Problem problem) {
        List<double[]> rows = rows(node.get("numbers")).toList();
        List<double[]> usage = node.find("usage")
                .map(packed -> rows(packed).toList())
                .orElse(List.of(new double[0], new double[] {Double.NaN, 0}));
        String law = node.find("law")
                .map(name -> name.choice(
                        "law",
                        Arrays.stream(Integration.Method.values())
                                .map(Enum::name)
                                .toList()))
                .orElse(Integration.Method.EXACT.name());
        return new Evaluation(
                node.get("exact").flag(),
                Estimate.of(
                                problem,
                                score(problem, rows.get(0), 0)
                                        .withUsage(usage.get(0), usage.get(1)[0])
                                        .withUnserved(usage.size() > 2 ? usage.get(2) : new double[0]),
                                rows.get(1),
                                rows.subList(2, rows.size()))
                        .withThroughputInterval(usage.size() > 3 ? usage.get(3) : rows.get(1)),
                new Integration(Integration.Method.valueOf(law), usage.get(1)[1]));
    }

    private static Json json(Entry entry) {
        Json json = new Json()
                .put("method", entry.method())
                .put("seed", entry.seed())
                .put("form", entry.form())
                .put("multipliers", entry.multipliers())
                .put(
                        "bands",
                        entry.bands().stream()
                                .map(band -> json(band.evaluation())
                                        .put("user", band.user())
                                        .put("ofDistance", band.ofDistance())
                                        .put("from", band.from())
                                        .put("to", band.to())
                                        .put("share", band.share()))
                                .toList());
        entry.evaluation().ifPresent(evaluation -> json.put("evaluation", json(evaluation)));
        entry.learning()
                .ifPresent(learning -> json.put(
                        "learning",
                        new Json()
                                .put("blackBox", learning.modelFree())
                                .put("level", learning.level())
                                .put("confirmed", learning.confirmed())
                                .put("steps", learning.steps())
                                .put(
                                        "curve",
                                        Binary.pack(out -> RoundRecord.write(
                                                out,
                                                learning.curve().stream()
                                                        .map(point -> new RoundRecord(
                                                                point.steps(),
                                                                point.estimate(),
                                                                point.multipliers(),
                                                                point.loss(),
                                                                point.searching()))
                                                        .toList())))
                                .put(
                                        "snapshots",
                                        pack(learning.snapshots().stream()
                                                .map(snapshot -> row(snapshot.score(), (double) snapshot.steps()))))
                                .put("objectives", pack(learning.objectives().stream()))));
        return json;
    }

    private static Entry entry(Node node, Problem problem) {
        Problem unzoned = new DistanceTable(problem, List.of()).problem();
        return new Entry(
                node.get("method").text(),
                node.get("seed").wholeNumber(),
                node.find("evaluation").map(evaluation -> evaluation(evaluation, problem)),
                node.find("learning")
                        .map(learning -> new Entry.Learning(
                                // Comparisons up to 0.3.0 name no level.
                                learning.find("level")
                                        .map(Node::text)
                                        .orElseGet(() -> Level.of(
                                                node.get("method").text(),
                                                learning.get("blackBox").flag(),
                                                node.find("form")
                                                        .filter(form ->
                                                                form.text().equals("per user"))
                                                        .isPresent(),
                                                true)),
                                learning.get("confirmed").flag(),
                                learning.get("steps").wholeNumber(),
                                Binary.unpack(learning.get("curve"), RoundRecord::read).stream()
                                        .map(round -> new CurvePoint(
                                                round.steps(),
                                                round.estimate(),
                                                round.multipliers(),
                                                round.loss(),
                                                round.searching()))
                                        .toList(),
                                rows(learning.get("snapshots"))
                                        .map(row -> new Entry.Snapshot((long) row[0], score(problem, row, 1)))
                                        .toList(),
                                learning.find("objectives").stream()
                                        .flatMap(FindingsFile::rows)
                                        .toList())),
                node.get("multipliers").numbers(),
                node.get("bands").items().stream()
                        .map(band -> new DistanceBand(
                                band.get("user").integer(0, SizeLimits.USERS),
                                band.get("ofDistance").flag(),
                                band.get("from").number(),
                                band.get("to").number(),
                                band.get("share").number(),
                                evaluation(band, unzoned)))
                        .toList(),
                node.find("form").map(Node::text).orElse(""));
    }

    private static Json json(ActionMap map) {
        return new Json()
                .put("id", map.id())
                .put("title", map.title())
                .put("caption", map.caption())
                .put("across", map.across().label())
                .put("columns", map.across().categories())
                .put("up", map.up().label())
                .put("rows", map.up().categories())
                .put(
                        "cells",
                        map.cells().stream()
                                .map(cell -> List.of(
                                        cell.panel(),
                                        cell.column(),
                                        cell.row(),
                                        cell.action(),
                                        cell.probability(),
                                        cell.power(),
                                        cell.cost()))
                                .toList());
    }

    private static ActionMap map(Node node) {
        Axis across = Axis.of(node.get("across").text(), texts(node.get("columns")));
        Axis up = Axis.of(node.get("up").text(), texts(node.get("rows")));
        return new ActionMap(
                node.get("id").text().replaceAll("[^a-z0-9-]", "-"),
                node.get("title").text(),
                node.get("caption").text(),
                across,
                up,
                node.get("cells").items().stream()
                        .map(Node::items)
                        .map(cell -> new ActionMap.Cell(
                                cell.get(0).text(),
                                cell.get(1).integer(0, across.categories().size() - 1),
                                cell.get(2).integer(0, up.categories().size() - 1),
                                cell.get(3).text(),
                                cell.get(4).number(),
                                cell.get(5).number(),
                                cell.get(6).number()))
                        .toList());
    }
}

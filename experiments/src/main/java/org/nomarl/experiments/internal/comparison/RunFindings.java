package org.nomarl.experiments.internal.comparison;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.internal.learner.Form;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.TableReader;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Goal;
import org.nomarl.experiments.internal.Level;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.Table;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policies;
import org.nomarl.models.Score;

/** Reads the findings of one training run from its folder, whether or not the run has ended. */
public final class RunFindings {
    /** The file of each round's true score, which {@code train} writes if exact scoring is quick. */
    public static final String SCORES = "scores.csv";

    private RunFindings() {}

    public static Findings read(Path folder, Consumer<String> warnings) {
        Node record = Documents.read(folder.resolve("run.json"));
        record.checkFormat("noma-run", 1);
        Problem rules = ProblemFormat.read(record.get("scenario"));
        String agent = record.get("agent").text();
        long seed = record.get("seed").wholeNumber();
        Optional<Node> result =
                Optional.of(folder.resolve("result.json")).filter(Files::exists).map(Documents::read);
        boolean online = record.get("settings").find("steps").isPresent();
        List<CurvePoint> curve = online
                ? rows(
                        folder.resolve("curve.csv"),
                        rules,
                        table -> new CurvePoint(
                                (long) table.number(table.column("steps")),
                                score(table, rules),
                                Lagrangian.ofPrices(rules, numbers(table, ActionColumns.ofMultipliers(rules)))
                                        .multipliers(),
                                0,
                                table.cell(table.column("phase")).equals("search")))
                : List.of();
        List<Entry.Snapshot> snapshots = rows(
                folder.resolve(SCORES),
                rules,
                table -> new Entry.Snapshot((long) table.number(table.column("steps")), score(table, rules)));
        long steps = result.map(known -> known.get("steps").wholeNumber()).orElse(0L);
        // A run that is being extended still holds the result from before the extension.
        boolean ended = result.isPresent() && curve.stream().allMatch(point -> point.steps() <= steps);
        Optional<Scenario> channel = channel(record);
        Entry.Learning learning = new Entry.Learning(
                Level.of(
                        agent,
                        record.get("settings").find("blackBox").map(Node::flag).orElse(false),
                        result.flatMap(known -> known.find("form"))
                                .filter(form -> form.text().equals(Form.PER_USER))
                                .isPresent(),
                        record.get("settings").find("relabel").map(Node::flag).orElse(true)),
                ended && result.orElseThrow().get("feasible").flag(),
                steps,
                curve,
                snapshots,
                Stream.concat(
                                channel.filter(unused -> !snapshots.isEmpty()).map(Snapshots::start).stream(),
                                snapshots.stream().map(snapshot -> new double[] {
                                    (double) snapshot.steps(), snapshot.score().objective()
                                }))
                        .toList());
        if (channel.isEmpty()) {
            Table users = new Table("user", "kind");
            IntStream.range(0, rules.users().size())
                    .forEach(user ->
                            users.add(user + 1, rules.users().get(user).kind().toString()));
            Optional<Evaluation> own = result.filter(unused -> ended)
                    .map(known -> new Evaluation(
                            false, Evaluation.exactly(ownScore(known, rules)).estimate()));
            return new Findings(
                    agent,
                    rules,
                    "",
                    users,
                    "The folder does not hold the channel, so the score is the learner's own estimate. ",
                    1,
                    Yardstick.NONE,
                    List.of(),
                    List.of(new Entry(agent, seed, own, Optional.of(learning), new double[0], List.of(), "")),
                    List.of(),
                    List.of(),
                    List.of());
        }
        Scenario scenario = channel.orElseThrow();
        long episodes = Evaluator.usualEpisodes(rules);
        boolean solvable = Solving.isPossible(scenario);
        Gathering gathering = new Gathering(scenario, episodes, solvable ? 2 : 1, false);
        if (solvable) {
            gathering
                    .finish(
                            0,
                            Method.named(Method.OPTIMAL).run(scenario, 1, episodes, TrainingListener.silent()),
                            Optional.empty(),
                            true)
                    .forEach(warnings);
        }
        gathering.put(1, Entry.underWay(agent, seed, learning));
        if (ended) {
            Mixture policy = Policies.load(folder, scenario.problem());
            gathering
                    .finish(
                            1,
                            new Outcome(agent, seed, Evaluator.evaluate(scenario, policy, episodes, 1), policy),
                            Optional.of(learning),
                            true)
                    .forEach(warnings);
        }
        return gathering.findings(true);
    }

    /** The run's scenario. Empty if it used measured values or road traffic, which are stored as a digest, or a log. */
    private static Optional<Scenario> channel(Node record) {
        try {
            return Optional.of(Scenarios.read(
                    record.get("scenario"), "run", new DataFiles(Path.of(""), new HashMap<>(), warning -> {})));
        } catch (InvalidInputException notRecorded) {
            return Optional.empty();
        }
    }

    private static <T> List<T> rows(Path file, Problem rules, Function<TableReader, T> reading) {
        List<T> rows = new ArrayList<>();
        if (Files.exists(file)) {
            try (InputFile input = InputFile.open(file)) {
                for (TableReader table = TableReader.of(
                                input, List.of("steps", Goal.of(rules).name()));
                        table.next() && !table.isCutShort(); ) {
                    rows.add(reading.apply(table));
                }
            } catch (IOException e) {
                throw TextFiles.unreadable(file, e);
            }
        }
        return rows;
    }

    private static Score score(TableReader table, Problem rules) {
        return score(
                rules,
                table.number(table.column(Goal.of(rules).name())),
                numbers(table, ActionColumns.ofLimits(rules)));
    }

    private static Score score(Problem rules, double objective, double[] values) {
        return Score.of(
                rules,
                objective,
                IntStream.range(0, values.length)
                        .mapToDouble(at -> rules.limits().get(at).cost(values[at]))
                        .toArray());
    }

    /** The learner's own estimate. Results before 0.3.0 list only outages. */
    private static Score ownScore(Node result, Problem rules) {
        double[] ofProcesses = ArrayUtils.addAll(
                result.get("outage").numbers(),
                result.find("meanAges").map(Node::numbers).orElse(new double[0]));
        // Only stated limits are listed, so a user who has only a weight gets its outage or mean age.
        Iterator<Node> stated =
                result.find("limits").map(Node::items).orElse(List.of()).iterator();
        Score score = score(
                rules,
                result.get(Goal.of(rules).name()).number(),
                rules.limits().stream()
                        .mapToDouble(limit -> limit.isStated() && stated.hasNext()
                                ? stated.next().get("value").number()
                                : ofProcesses[rules.processOfUser(limit.user())])
                        .toArray());
        return score.withUsage(
                        result.find("throughputs").map(Node::numbers).orElse(new double[0]),
                        result.find("energyJoules").map(Node::numberOrNaN).orElse(Double.NaN))
                .withUnserved(result.find("unserved").map(Node::numbers).orElse(new double[0]));
    }

    private static double[] numbers(TableReader table, List<String> columns) {
        return columns.stream()
                .mapToDouble(name -> table.number(table.column(name)))
                .toArray();
    }
}

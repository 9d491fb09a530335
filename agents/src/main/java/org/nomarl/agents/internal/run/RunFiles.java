package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.env.internal.files.FolderLock;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.CsvOutput;
import org.nomarl.models.Mixture;
import org.nomarl.models.SavedPolicy;

/** Reads and writes the files of a run folder. */
public final class RunFiles {
    public static final String FORMAT = "noma-run";
    public static final int VERSION = 1;
    public static final String RECORD = "run.json";
    private static final String CHECKPOINT = "checkpoint.bin";
    private static final String CURVE = "curve.csv";
    private static final String RESULT = "result.json";
    private static final List<String> FILES =
            List.of(RESULT, SavedPolicy.FILE_NAME, CURVE, "scores.csv", CHECKPOINT, RECORD);

    public enum Mode {
        CREATE,
        RESUME,
        OVERWRITE
    }

    private final Path path;
    private final String scenario;
    private final Mode mode;
    private boolean begun;

    /** The step count at the end of each extension of an online run. */
    private List<Long> ends = List.of();

    private int curveRows;

    public RunFiles(Path path, String scenario, Mode mode) {
        this.path = path;
        this.scenario = scenario;
        this.mode = mode;
    }

    public Path checkpoint() {
        return path.resolve(CHECKPOINT);
    }

    Path result() {
        return path.resolve(RESULT);
    }

    Path policy() {
        return path.resolve(SavedPolicy.FILE_NAME);
    }

    /** Trains under the folder's lock. A run refused before saving work leaves no record to block a corrected run. */
    public <T> T hold(Supplier<T> training) {
        FolderLock lock = FolderLock.acquire(path);
        try (lock) {
            try {
                return training.get();
            } catch (InvalidInputException e) {
                if (begun
                        && FILES.stream().allMatch(name -> name.equals(RECORD) || !Files.exists(path.resolve(name)))) {
                    AtomicFiles.delete(path.resolve(RECORD));
                }
                throw e;
            }
        }
    }

    public void finish(RunConfig config, Mixture policy, boolean modelFree, String result) {
        Map<String, Object> settings = config.values();
        settings.replace(SettingsReader.MODEL_FREE, modelFree);
        new SavedPolicy(
                        policy,
                        scenario,
                        config.algorithm().name(),
                        settings,
                        config.loop().seed())
                .write(policy());
        AtomicFiles.write(result(), result);
    }

    /** Returns the settings of the run being resumed, if it is this agent's. They replace the current defaults. */
    public Optional<Node> storedSettings(String agent) {
        return Optional.of(path.resolve(RECORD))
                .filter(record -> isResuming())
                .map(Documents::read)
                .filter(saved -> {
                    saved.checkFormat(FORMAT, VERSION);
                    return saved.get("agent").text().equals(agent);
                })
                .map(RunFiles::settingsIn);
    }

    private static Node settingsIn(Node record) {
        return OldCheckpoints.withImpliedSettings(record.get("settings"));
    }

    private Json record(RunConfig config, @Nullable Fallback fallback) {
        Json record = Json.document(FORMAT, VERSION)
                .put("noma", Build.version())
                .put("agent", config.algorithm().name())
                .put("seed", config.loop().seed())
                .put("settings", config.values())
                .put("scenario", Documents.parse("scenario", scenario).plain());
        if (ends.size() > 1) {
            record.put("extendedFrom", ends.subList(0, ends.size() - 1));
        }
        return fallback == null
                ? record
                : record.put(
                        "fallback", new Json().put("reason", fallback.reason()).put("steps", fallback.steps()));
    }

    /** Returns why the run being resumed fell back to model-free learning, if it did. */
    public Optional<Fallback> fallback() {
        return !isResuming()
                ? Optional.empty()
                : Documents.read(path.resolve(RECORD))
                        .find("fallback")
                        .map(saved -> new Fallback(
                                saved.get("reason").text(), saved.get("steps").wholeNumber()));
    }

    public boolean isResuming() {
        return mode == Mode.RESUME && Files.exists(path.resolve(RECORD));
    }

    /** Discards what the model-based learner has stored, so that the run continues model-free. */
    public void restart(RunConfig config, Fallback fallback, Problem problem) {
        // Finished extensions stay in the record, and each later one has its own share of the risk.
        ends = Stream.concat(
                        ends.stream().limit(ends.size() - 1L),
                        Stream.of(requireNonNull(config.online()).budget(problem)))
                .toList();
        curveRows = 0;
        AtomicFiles.delete(checkpoint());
        AtomicFiles.delete(path.resolve(CURVE));
        AtomicFiles.write(path.resolve(RECORD), record(config, fallback).toString());
    }

    public static void refuseIfTaken(Path folder) {
        for (String name : FILES) {
            if (Files.exists(folder.resolve(name))) {
                throw new InvalidInputException(folder + ": already holds a run (" + name
                        + "); add --resume to continue it or --overwrite to replace it, or name another folder");
            }
        }
    }

    List<Long> ends() {
        return ends;
    }

    /** Adds an extension if more steps are requested, and refuses fewer steps. */
    private void extend(Node saved, OnlineSettings online, Problem problem) {
        long given = saved.get("settings").get("steps").wholeNumber();
        long before = given > 0 ? given : online.usualBudget(problem);
        long wanted = online.budget(problem);
        if (wanted < before) {
            throw new InvalidInputException(
                    path + ": cannot be resumed as asked: steps was " + before + ", and a run can only be made longer");
        }
        ends = Stream.concat(
                        saved.find("extendedFrom").stream()
                                .flatMap(earlier -> earlier.items().stream())
                                .map(Node::wholeNumber),
                        Stream.of(before, wanted))
                .distinct()
                .toList();
    }

    public void begin(RunConfig config, @Nullable Fallback fallback, Problem problem) {
        OnlineSettings online = config.online();
        ends = online == null ? List.of() : List.of(online.budget(problem));
        Json record = record(config, fallback);
        if (isResuming()) {
            Node saved = Documents.read(path.resolve(RECORD));
            checkSame(saved, Documents.parse(RECORD, record.toString()));
            if (online != null) {
                extend(saved, online, problem);
            }
            if (ends.size() > 1) {
                AtomicFiles.write(path.resolve(RECORD), record(config, fallback).toString());
            }
            return;
        }
        if (mode != Mode.OVERWRITE) {
            refuseIfTaken(path);
        }
        FILES.forEach(name -> AtomicFiles.delete(path.resolve(name)));
        AtomicFiles.write(path.resolve(RECORD), record.toString());
        begun = true;
    }

    private void checkSame(Node saved, Node wanted) {
        saved.checkFormat(FORMAT, VERSION);
        List<String> differences = new ArrayList<>();
        if (!saved.get("agent").text().equals(wanted.get("agent").text())) {
            differences.add("the agent was " + saved.get("agent").text());
        }
        if (!saved.get("scenario")
                .without("name")
                .plain()
                .equals(wanted.get("scenario").without("name").plain())) {
            differences.add("the scenario has changed");
        }
        settingsIn(saved).without("checkpointSeconds", "steps").fields().forEach((key, value) -> {
            if (!wanted.get("settings")
                    .find(key)
                    .map(Node::plain)
                    .orElse(value.plain())
                    .equals(value.plain())) {
                differences.add(key + " was " + value.plain());
            }
        });
        if (!differences.isEmpty()) {
            throw new InvalidInputException(path + ": cannot be resumed as asked: " + String.join("; ", differences));
        }
    }

    /** Writes the learning curve. The first call replaces the file, and later calls append the new rounds. */
    public void writeCurve(Problem problem, List<RoundRecord> curve) {
        if (curve.size() == curveRows) {
            return;
        }
        if (curveRows > 0 && Files.exists(path.resolve(CURVE))) {
            CsvOutput.append(path.resolve(CURVE), rows(problem, curve.subList(curveRows, curve.size())));
        } else {

            CsvOutput.write(
                    path.resolve(CURVE),
                    Stream.of(
                                    List.of("steps", problem.isWeighted() ? "objective" : "throughput"),
                                    ActionColumns.ofLimits(problem),
                                    ActionColumns.ofMultipliers(problem),
                                    List.of("loss", "phase"))
                            .flatMap(List::stream)
                            .toList(),
                    rows(problem, curve));
        }
        curveRows = curve.size();
    }

    private static Consumer<CsvOutput> rows(Problem problem, List<RoundRecord> curve) {
        return output -> {
            for (RoundRecord point : curve) {
                List<Object> row =
                        new ArrayList<>(List.of(point.steps(), point.estimate().objective()));
                Arrays.stream(point.estimate().values(problem)).forEach(row::add);
                Arrays.stream(new Lagrangian(point.multipliers()).prices(problem))
                        .forEach(row::add);
                // "ladder" is the file format's name for the closing rounds.
                row.addAll(List.of(point.loss(), point.searching() ? "search" : "ladder"));
                output.row(row);
            }
        };
    }
}

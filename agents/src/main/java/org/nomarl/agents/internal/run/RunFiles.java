package org.nomarl.agents.internal.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.DivergenceException;
import org.nomarl.agents.RunFolder;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.ActionColumns;
import org.nomarl.env.internal.AtomicFiles;
import org.nomarl.env.internal.Build;
import org.nomarl.env.internal.CsvOutput;
import org.nomarl.env.internal.Documents;
import org.nomarl.env.internal.FolderLock;
import org.nomarl.env.internal.Json;
import org.nomarl.env.internal.Node;
import org.nomarl.env.internal.ProblemFormat;
import org.nomarl.models.SavedPolicy;

/** The files of a {@link RunFolder}. */
public final class RunFiles {
    public static final String FORMAT = "noma-run";
    public static final int VERSION = 1;
    public static final String RECORD = "run.json";
    private static final String CHECKPOINT = "checkpoint.bin";
    private static final String CURVE = "curve.csv";
    private static final String RESULT = "result.json";
    private static final List<String> FILES = List.of(RESULT, SavedPolicy.FILE_NAME, CURVE, CHECKPOINT, RECORD);

    public enum Mode {
        CREATE,
        RESUME,
        OVERWRITE
    }

    private final Path path;
    private final String scenario;
    private final Mode mode;
    private boolean begun;

    public RunFiles(Path path, String scenario, Mode mode) {
        this.path = path;
        this.scenario = scenario;
        this.mode = mode;
    }

    public Path checkpoint() {
        return path.resolve(CHECKPOINT);
    }

    /** Locks the folder for the training. */
    TrainingResult hold(Supplier<TrainingResult> training) {
        FolderLock lock = FolderLock.acquire(path);
        try (lock) {
            return forgettingIfRefused(training);
        } catch (DivergenceException e) {
            throw Files.exists(checkpoint())
                    ? new DivergenceException(e.getMessage() + ". The last good checkpoint is " + checkpoint())
                    : e;
        }
    }

    TrainingResult finish(String agent, TrainingResult result, Plan plan) {
        writeCurve(result.curve());
        Map<String, Object> settings = plan.values();
        settings.replace(SettingsReader.BLACK_BOX, result.blackBox());
        new SavedPolicy(result.policy(), scenario, agent, settings, plan.loop().seed())
                .write(path.resolve(SavedPolicy.FILE_NAME));
        AtomicFiles.write(path.resolve(RESULT), result.toJson());
        return result;
    }

    private Json record(String agent, Plan plan, @Nullable Fallback fallback) {
        Json record = Json.document(FORMAT, VERSION)
                .put("noma", Build.version())
                .put("agent", agent)
                .put("seed", plan.loop().seed())
                .put("settings", plan.values())
                .put("scenario", Documents.parse("scenario", scenario).plain());
        return fallback == null
                ? record
                : record.put(
                        "fallback", new Json().put("reason", fallback.reason()).put("steps", fallback.steps()));
    }

    /** Why the run that is being resumed became a black box, if it did. */
    Optional<Fallback> fallback() {
        return !isResuming()
                ? Optional.empty()
                : Documents.read(path.resolve(RECORD))
                        .find("fallback")
                        .map(saved -> new Fallback(
                                saved.get("reason").text(), saved.get("steps").wholeNumber()));
    }

    private boolean isResuming() {
        return mode == Mode.RESUME && Files.exists(path.resolve(RECORD));
    }

    /** Drops what was learned by sharing, to go on as a black box. */
    void restart(String agent, Plan plan, Fallback fallback) {
        AtomicFiles.delete(checkpoint());
        AtomicFiles.delete(path.resolve(CURVE));
        AtomicFiles.write(path.resolve(RECORD), record(agent, plan, fallback).toString());
    }

    /** A run that was refused before it saved any work must not stand in the way of the corrected one. */
    private TrainingResult forgettingIfRefused(Supplier<TrainingResult> training) {
        try {
            return training.get();
        } catch (InvalidInputException e) {
            if (begun && FILES.stream().allMatch(name -> name.equals(RECORD) || !Files.exists(path.resolve(name)))) {
                AtomicFiles.delete(path.resolve(RECORD));
            }
            throw e;
        }
    }

    void begin(String agent, Plan plan, @Nullable Fallback fallback) {
        Json record = record(agent, plan, fallback);
        if (isResuming()) {
            checkSame(Documents.read(path.resolve(RECORD)), Documents.parse(RECORD, record.toString()));
            return;
        }
        for (String name : FILES) {
            Path file = path.resolve(name);
            if (mode != Mode.OVERWRITE && Files.exists(file)) {
                throw new InvalidInputException(path + ": already holds a run (" + name
                        + "); add --resume to continue it or --overwrite to replace it, or name another folder");
            }
            AtomicFiles.delete(file);
        }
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
        Node.empty(RECORD)
                .with(SettingsReader.BLACK_BOX, Node.of(RECORD, "false"))
                .withAll(saved.get("settings"))
                .without("checkpointSeconds")
                .fields()
                .forEach((key, value) -> {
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

    public void writeCurve(List<CurvePoint> curve) {
        if (curve.isEmpty()) {
            return;
        }
        Problem problem = ProblemFormat.read(Documents.parse("scenario", scenario));
        List<String> header = new ArrayList<>(List.of("steps", "throughput"));
        header.addAll(ActionColumns.perLimit("outage_", problem));
        header.addAll(ActionColumns.perLimit("lambda_", problem));
        header.addAll(List.of("loss", "phase"));
        CsvOutput.write(path.resolve(CURVE), header, output -> {
            for (CurvePoint point : curve) {
                List<Object> row =
                        new ArrayList<>(List.of(point.steps(), point.estimate().throughput()));
                Arrays.stream(point.estimate().outage()).forEach(row::add);
                Arrays.stream(point.multipliers()).forEach(row::add);
                row.addAll(List.of(point.loss(), point.searching() ? "search" : "ladder"));
                output.row(row);
            }
        });
    }
}

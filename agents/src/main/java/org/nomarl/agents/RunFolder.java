package org.nomarl.agents;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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

/** Where a run keeps its settings, learning curve, checkpoint, policy and result. */
public final class RunFolder {
    static final String FORMAT = "noma-run";
    static final int VERSION = 1;
    private static final String RECORD = "run.json";
    private static final String CHECKPOINT = "checkpoint.bin";
    private static final String CURVE = "curve.csv";
    private static final String RESULT = "result.json";
    private static final List<String> FILES = List.of(RESULT, SavedPolicy.FILE_NAME, CURVE, CHECKPOINT, RECORD);

    private enum Mode {
        CREATE,
        RESUME,
        OVERWRITE
    }

    private final Path path;
    private final String scenario;
    private final Mode mode;

    private RunFolder(Path path, String scenario, Mode mode) {
        this.path = path;
        this.scenario = scenario;
        this.mode = mode;
    }

    /**
     * A folder that must not hold a run yet.
     *
     * @param scenario the scenario as JSON text, which is recorded and never shown to the learner
     */
    public static RunFolder create(Path path, String scenario) {
        return new RunFolder(path, scenario, Mode.CREATE);
    }

    /** Continues the folder's run, which must have the same scenario and settings, or starts it if there is none. */
    public static RunFolder resume(Path path, String scenario) {
        return new RunFolder(path, scenario, Mode.RESUME);
    }

    /** Replaces the folder's run. Other files are left alone. */
    public static RunFolder overwrite(Path path, String scenario) {
        return new RunFolder(path, scenario, Mode.OVERWRITE);
    }

    /** The settings of the run in a folder; the defaults if there is none. */
    public static Settings settingsOf(Path path) {
        return Files.exists(path.resolve(RECORD)) ? Settings.read(path.resolve(RECORD)) : Settings.defaults();
    }

    Path checkpoint() {
        return path.resolve(CHECKPOINT);
    }

    /** Locks the folder, runs the training and saves what it returns. */
    TrainingResult hold(String agent, long seed, Map<String, Object> settings, Supplier<TrainingResult> training) {
        Json record = Json.document(FORMAT, VERSION)
                .put("noma", Build.version())
                .put("agent", agent)
                .put("seed", seed)
                .put("settings", settings)
                .put("scenario", Documents.parse("scenario", scenario).plain());
        FolderLock lock = FolderLock.acquire(path);
        try (lock) {
            begin(record);
            TrainingResult result = forgettingIfRefused(training);
            writeCurve(result.curve());
            new SavedPolicy(result.policy(), scenario, agent, settings, seed)
                    .write(path.resolve(SavedPolicy.FILE_NAME));
            AtomicFiles.write(path.resolve(RESULT), result.toJson());
            return result;
        } catch (DivergenceException e) {
            throw Files.exists(checkpoint())
                    ? new DivergenceException(e.getMessage() + ". The last good checkpoint is " + checkpoint())
                    : e;
        }
    }

    /** A run that was refused before it saved any work must not stand in the way of the corrected one. */
    private TrainingResult forgettingIfRefused(Supplier<TrainingResult> training) {
        try {
            return training.get();
        } catch (InvalidInputException e) {
            if (FILES.stream().allMatch(name -> name.equals(RECORD) || !Files.exists(path.resolve(name)))) {
                AtomicFiles.delete(path.resolve(RECORD));
            }
            throw e;
        }
    }

    private void begin(Json record) {
        if (mode == Mode.RESUME && Files.exists(path.resolve(RECORD))) {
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
        saved.get("settings").without("checkpointSeconds").fields().forEach((key, value) -> {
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

    void writeCurve(List<CurvePoint> curve) {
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

package org.nomarl.agents;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.nomarl.agents.internal.run.RunFiles;
import org.nomarl.env.internal.documents.Documents;

/** Where a run keeps its settings, learning curve, checkpoint, policy and result. */
public final class RunFolder {
    private final RunFiles files;

    private RunFolder(Path path, String scenario, RunFiles.Mode mode) {
        files = new RunFiles(path, scenario, mode);
    }

    /**
     * A folder that must not hold a run yet.
     *
     * @param scenario the scenario as JSON text, which is recorded and never shown to the learner
     */
    public static RunFolder create(Path path, String scenario) {
        return new RunFolder(path, scenario, RunFiles.Mode.CREATE);
    }

    /** Resumes the folder's run (same scenario and settings), or starts one. More steps extend a finished run. */
    public static RunFolder resume(Path path, String scenario) {
        return new RunFolder(path, scenario, RunFiles.Mode.RESUME);
    }

    /** Replaces the folder's run. Other files are left alone. */
    public static RunFolder overwrite(Path path, String scenario) {
        return new RunFolder(path, scenario, RunFiles.Mode.OVERWRITE);
    }

    /** The settings of the run in a folder; the defaults if there is none. */
    public static Settings settingsOf(Path path) {
        Path record = path.resolve(RunFiles.RECORD);
        return Files.exists(record) ? Settings.read(record) : Settings.defaults();
    }

    RunFiles files() {
        return files;
    }

    /** The agent of the run in a folder, if there is one. */
    public static Optional<String> agentOf(Path path) {
        return Optional.of(path.resolve(RunFiles.RECORD))
                .filter(Files::exists)
                .map(record -> Documents.read(record).get("agent").text());
    }
}

package org.nomarl.models;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;

/** Opens a policy in any of the forms that commands accept. */
public final class Policies {
    private Policies() {}

    /** Loads a saved policy, a run's folder or a policy table, and checks its states and actions. */
    public static Mixture load(Path path, Problem problem) {
        Path file = Files.isDirectory(path) ? path.resolve(SavedPolicy.FILE_NAME) : path;
        if (Files.isDirectory(path) && !Files.exists(file)) {
            throw new InvalidInputException(path + ": holds no " + SavedPolicy.FILE_NAME
                    + "; if the run was interrupted, finish it with train --resume");
        }
        Mixture policy;
        try (InputFile input = InputFile.open(file)) {
            if (!Documents.looksLikeJson(input.start())) {
                return PolicyTable.read(input, problem);
            }
            policy = SavedPolicy.read(input, null).policy();
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
        try {
            policy.checkRules(problem);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(file + ": " + e.getMessage());
        }
        return new Mixture(problem.withFeatures(policy.problem().features()), policy.history(), policy.components());
    }

    /** The saved policy with its provenance; empty for a CSV table, or if there is no such file. */
    public static Optional<SavedPolicy> saved(Path path) {
        Path file = Files.isDirectory(path) ? path.resolve(SavedPolicy.FILE_NAME) : path;
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try (InputFile input = InputFile.open(file)) {
            return Documents.looksLikeJson(input.start())
                    ? Optional.of(SavedPolicy.read(input, null))
                    : Optional.empty();
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }
}

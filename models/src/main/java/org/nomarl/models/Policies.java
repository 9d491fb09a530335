package org.nomarl.models;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Documents;
import org.nomarl.env.internal.TextFiles;

/** Opens a policy in any of the forms that commands accept. */
public final class Policies {
    private Policies() {}

    /** Loads a saved policy, a training run's folder or a policy table, and checks that it fits the problem. */
    public static Mixture load(Path path, Problem problem) {
        Path file = Files.isDirectory(path) ? path.resolve(SavedPolicy.FILE_NAME) : path;
        if (Files.isDirectory(path) && !Files.exists(file)) {
            throw new InvalidInputException(path + ": holds no " + SavedPolicy.FILE_NAME
                    + "; if the run was interrupted, finish it with train --resume");
        }
        if (!isJson(file)) {
            return PolicyTable.read(file, problem);
        }
        Mixture policy = SavedPolicy.read(file).policy();
        try {
            policy.checkFits(problem);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(file + ": " + e.getMessage());
        }
        return new Mixture(problem.withFeatures(policy.problem().features()), policy.history(), policy.components());
    }

    private static boolean isJson(Path file) {
        try (Reader reader = TextFiles.open(file)) {
            char[] head = new char[1 << 12];
            return Documents.looksLikeJson(new String(head, 0, Math.max(0, reader.read(head))));
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }
}

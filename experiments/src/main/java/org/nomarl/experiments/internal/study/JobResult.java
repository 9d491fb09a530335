package org.nomarl.experiments.internal.study;

import java.io.Serializable;
import java.nio.file.Path;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.AtomicFiles;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.models.Score;

/**
 * What a job gave.
 *
 * @param confirmed for a learner, whether it confirmed its limits; otherwise empty
 * @param error why it failed; empty if it did not
 */
public record JobResult(
        boolean exact,
        boolean feasible,
        String confirmed,
        double throughput,
        double[] outage,
        long steps,
        String error,
        boolean blackBox)
        implements Serializable {
    private static final String FORMAT = "noma-job";
    private static final int VERSION = 1;

    static JobResult of(Outcome outcome, Problem problem) {
        TrainingResult training = outcome.training();
        Score score = outcome.score();
        return new JobResult(
                outcome.evaluation().exact(),
                score.keepsLimits(problem),
                training == null ? "" : Boolean.toString(training.confirmed()),
                score.throughput(),
                score.costs(),
                training == null ? 0 : training.steps(),
                "",
                training != null && training.blackBox());
    }

    static JobResult failure(String cause) {
        return new JobResult(false, false, "", Double.NaN, new double[0], 0, cause, false);
    }

    public boolean failed() {
        return !error.isEmpty();
    }

    void write(Path file) {
        AtomicFiles.write(
                file,
                Json.document(FORMAT, VERSION)
                        .put("exact", exact)
                        .put("feasible", feasible)
                        .put("confirmed", confirmed)
                        .put("throughput", throughput)
                        .put("outage", outage)
                        .put("steps", steps)
                        .put("blackBox", blackBox)
                        .toString());
    }

    public static JobResult read(Path file) {
        Node root = Documents.read(file);
        root.checkFormat(FORMAT, VERSION);
        return new JobResult(
                root.get("exact").flag(),
                root.get("feasible").flag(),
                root.get("confirmed").text(),
                root.get("throughput").number(),
                root.get("outage").numbers(),
                root.get("steps").wholeNumber(),
                "",
                root.find("blackBox").map(Node::flag).orElse(false));
    }
}

package org.nomarl.experiments.internal.study;

import org.apache.commons.lang3.exception.ExceptionUtils;

/** Condenses an exception from Spark into one line. */
final class SparkFailures {
    private SparkFailures() {}

    static String cause(Throwable thrown) {
        Throwable root = ExceptionUtils.getRootCause(thrown);
        // Spark's own message lists the stage and its tries, and ends with the latest one's cause.
        String line = (root.equals(thrown) && thrown.getMessage() != null ? thrown.getMessage() : root.toString())
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("^Job aborted due to stage failure: (.*most recent failure: Lost task .*?\\): )?", "");
        return "Spark gave it up: " + line
                + (line.contains("ExecutorLostFailure")
                        ? "; its executor was lost every time, so it may need more memory"
                        : "");
    }
}

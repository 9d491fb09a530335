package org.nomarl.agents;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.nomarl.agents.internal.offline.LogCounts;
import org.nomarl.env.Action;
import org.nomarl.env.Problem;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;

/** The counts that offline learning needs from a transmission log. Their size does not grow with the log's length. */
public final class LogSummary {
    private final LogCounts counts;

    private LogSummary(LogCounts counts) {
        this.counts = counts;
    }

    /** Streams a log: a table, a workbook, or a NumPy archive that noma wrote. */
    public static LogSummary read(Path file, Problem problem) {
        return read(List.of(file), problem);
    }

    /** Reads several files as one log. */
    public static LogSummary read(List<Path> files, Problem problem) {
        return read(files, problem, TrainingListener.silent());
    }

    /** Reads several files as one log, and tells the listener what share has been read. */
    public static LogSummary read(List<Path> files, Problem problem, TrainingListener listener) {
        return new LogSummary(LogCounts.read(files, problem, listener::progress));
    }

    public static LogSummary of(Iterable<LoggedSlot> slots, Problem problem) {
        return new LogSummary(LogCounts.of(slots, problem));
    }

    public long slots() {
        return counts.slots();
    }

    /** Warns if acknowledgements are clearly correlated between slots, which invalidates bounds from the log. */
    public Optional<String> correlationWarning() {
        return counts.findings().memory();
    }

    /** Returns every warning about the log, including {@link #correlationWarning}. */
    public List<String> warnings() {
        return counts.findings().warnings();
    }

    /** States in one line what every estimate and bound from this log assumes. */
    public String assumption() {
        return counts.assumption();
    }

    /**
     * Estimates a policy's score from the log alone, with two-sided intervals. An action that the log lacks counts as
     * never acknowledged in the estimate; the intervals allow it any probability of success.
     */
    public Estimate estimate(Mixture policy, double confidence) {
        return counts.estimate(policy, confidence);
    }

    /** The actions that the policy can play and the log never does. */
    public List<Action> uncoveredActions(Mixture policy) {
        return counts.uncoveredActions(policy);
    }

    LogCounts counts() {
        return counts;
    }
}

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

/** All that offline work needs from a transmission log. Its size does not grow with the log's length. */
public final class LogSummary {
    private final LogCounts counts;

    private LogSummary(LogCounts counts) {
        this.counts = counts;
    }

    /** Streams a log: a table, a workbook, or a NumPy archive that noma wrote. */
    public static LogSummary read(Path file, Problem problem) {
        return read(List.of(file), problem);
    }

    /** Several files as one log. */
    public static LogSummary read(List<Path> files, Problem problem) {
        return new LogSummary(LogCounts.read(files, problem));
    }

    public static LogSummary of(Iterable<LoggedSlot> slots, Problem problem) {
        return new LogSummary(LogCounts.of(slots, problem));
    }

    public long slots() {
        return counts.slots();
    }

    /** Present when acknowledgements are clearly correlated from slot to slot, so that bounds from the log do not hold. */
    public Optional<String> correlationWarning() {
        return counts.findings().memory();
    }

    /** All that speaks against the log, the correlation included. */
    public List<String> warnings() {
        return counts.findings().warnings();
    }

    /** One line on what every estimate and bound from this log takes for granted. */
    public String assumption() {
        return counts.assumption();
    }

    /**
     * Estimates a policy's score from the log alone, with two-sided intervals. An action that the log lacks counts as
     * never acknowledged in the estimate, and as anything in the intervals.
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

package org.nomarl.agents.internal.offline;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.LogSummary;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.env.Action;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.Checks;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;
import org.nomarl.models.Estimate;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.PolicyGraph;

/** The counts behind a {@link LogSummary}. */
public final class LogCounts {
    /** Slots are dealt into this many folds, so that each policy can be judged on slots it was not trained on. */
    public static final int FOLDS = 5;

    private final Problem problem;
    private final List<AckCounts> folds;
    private final CorrelationCheck correlation;
    private final AckCounts whole;
    private long slots;

    private LogCounts(Problem problem) {
        this.problem = problem;
        folds = Stream.generate(() -> new AckCounts(problem, History.none()))
                .limit(FOLDS)
                .toList();
        whole = new AckCounts(problem, History.none());
        correlation = new CorrelationCheck(problem, whole);
    }

    public static LogCounts read(Path file, Problem problem) {
        LogCounts summary = new LogCounts(problem);
        TransmissionLog.read(file, problem, summary::add);
        return summary;
    }

    public static LogCounts of(Iterable<LoggedSlot> slots, Problem problem) {
        LogCounts summary = new LogCounts(problem);
        slots.forEach(summary::add);
        return summary;
    }

    private void add(LoggedSlot slot) {
        correlation.add(slot);
        // Each action is dealt round in turn, so every fold gets its share of the rare ones.
        folds.get((int) ((long) whole.tries(0, slot.action()) % FOLDS)).add(0, slot.action(), slot.acks());
        whole.add(0, slot.action(), slot.acks());
        slots++;
    }

    public long slots() {
        return slots;
    }

    public Optional<String> correlationWarning() {
        return correlation.warning();
    }

    public Estimate estimate(Mixture policy, double confidence) {
        Checks.range("confidence", confidence, 0.5, 1 - 1e-9);
        LikelihoodBounds bounds = bounds(policy);
        double risk = (1 - confidence) / 2;
        IntFunction<double[]> interval =
                measure -> new double[] {bounds.lower(measure, risk), bounds.upper(measure, risk)};
        return new Estimate(
                bounds.estimate(),
                interval.apply(PolicyGraph.THROUGHPUT),
                IntStream.range(0, problem.limitCount()).mapToObj(interval).toList());
    }

    public List<Action> uncoveredActions(Mixture policy) {
        return bounds(policy).unseenActions().stream()
                .map(problem.actions()::get)
                .toList();
    }

    private LikelihoodBounds bounds(Mixture policy) {
        checkFits(policy.problem());
        if (policy.history().slots() > 0 || !StateSpace.fits(problem)) {
            throw new InvalidInputException(
                    "a log can only score a policy without memory, on a scenario whose states fit a table; evaluate it by simulation, without --data");
        }
        return new LikelihoodBounds(List.of(policy), List.of(whole), new HashMap<>());
    }

    public void checkFits(Problem other) {
        List<String> differences = problem.differences(other);
        if (!differences.isEmpty()) {
            throw new InvalidInputException("the log was read for another scenario: " + String.join("; ", differences));
        }
    }

    public AckCounts whole() {
        return whole;
    }

    public List<AckCounts> folds() {
        return folds;
    }

    public AckCounts without(int fold) {
        AckCounts rest = new AckCounts(problem, History.none());
        IntStream.range(0, FOLDS).filter(other -> other != fold).forEach(other -> rest.addPooled(folds.get(other)));
        return rest;
    }
}

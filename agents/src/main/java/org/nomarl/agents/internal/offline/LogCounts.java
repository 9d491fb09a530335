package org.nomarl.agents.internal.offline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.shared.AckCounts;
import org.nomarl.env.Action;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;
import org.nomarl.models.Estimate;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.FeatureMapping;
import org.nomarl.planning.internal.pass.Sensitivity;

/**
 * The counts of a transmission log.
 *
 * @param problem it shows the features that the log holds
 * @param folds the slots in parts, so that each policy can be judged on slots that it was not trained on
 */
public record LogCounts(
        Problem problem,
        Scales scales,
        List<AckCounts> folds,
        AckCounts whole,
        long slots,
        LogCounts.Findings findings) {
    public static final int FOLDS = 5;

    /**
     * What the log says of its own trustworthiness.
     *
     * @param memory like {@code jointSuccess}, it refutes the bounds
     * @param suspicion it only suggests that they do not hold
     */
    public record Findings(
            boolean marked,
            long blindSlots,
            Optional<String> memory,
            Optional<String> jointSuccess,
            Optional<String> suspicion,
            List<String> ofReading) {
        Optional<String> refutation() {
            return memory.or(this::jointSuccess);
        }

        public List<String> warnings() {
            return Stream.concat(
                            ofReading.stream(),
                            Stream.of(memory, jointSuccess.or(this::suspicion)).flatMap(Optional::stream))
                    .toList();
        }
    }

    public static LogCounts read(List<Path> files, Problem problem) {
        List<String> warnings = new ArrayList<>();
        List<LogCounter> counter = new ArrayList<>();
        TransmissionLog.Contents contents = TransmissionLog.read(
                files,
                problem,
                shown -> {
                    counter.add(new LogCounter(shown));
                    return counter.get(0);
                },
                warnings::add);
        return Node.empty(files.get(0).toString())
                .build(() -> counter.get(0).finish(contents.marksBlindRows(), warnings));
    }

    public static LogCounts of(Iterable<LoggedSlot> slots, Problem problem) {
        Iterator<LoggedSlot> rest = slots.iterator();
        if (!rest.hasNext()) {
            throw new InvalidInputException("the log has no slots");
        }
        LoggedSlot first = rest.next();
        LogCounter counter = new LogCounter(first.features().isEmpty() ? problem.withFeatures(List.of()) : problem);
        counter.accept(first);
        boolean marked = !first.blind();
        while (rest.hasNext()) {
            LoggedSlot slot = rest.next();
            marked |= !slot.blind();
            counter.accept(slot);
        }
        return counter.finish(marked, List.of());
    }

    public String assumption() {
        boolean shows = !problem.features().isEmpty();
        return "assumes that "
                + (findings.marked()
                        ? "the " + Numbers.count((double) findings.blindSlots()) + " slots marked blind were"
                        : "every action was")
                + " chosen from nothing but the state"
                + (shows
                        ? " and the logged reports, and that a slot depends on earlier ones only through those reports"
                        : ", and that fading is independent from slot to slot");
    }

    Bounds bounds(List<AckCounts> samples) {
        return whole.hasFeatures() ? new PosteriorBounds(problem, samples) : LikelihoodBounds.over(samples);
    }

    public Estimate estimate(Mixture policy, double confidence) {
        Checks.range("confidence", confidence, 0.5, 1 - 1e-9);
        Bounds.OfMix bounds = bounds(List.of(whole)).of(List.of(fitted(policy)));
        double risk = (1 - confidence) / 2;
        IntFunction<double[]> interval =
                measure -> new double[] {bounds.lower(measure, risk), bounds.upper(measure, risk)};
        return Estimate.of(problem, bounds.estimate(),
                interval.apply(Sensitivity.THROUGHPUT),
                IntStream.range(0, problem.limits().size()).mapToObj(interval).toList());
    }

    public List<Action> uncoveredActions(Mixture policy) {
        return Arrays.stream(bounds(List.of(whole)).of(List.of(fitted(policy))).actions())
                .filter(action ->
                        !problem.action(action).signals().isEmpty() && whole.tries(action) == 0)
                .mapToObj(problem.actions()::get)
                .toList();
    }

    private Mixture fitted(Mixture policy) {
        checkFits(policy.problem());
        if (policy.history().slots() > 0 || !StateSpace.fits(problem)) {
            throw new InvalidInputException(
                    "a log can only score a policy without memory, on a scenario whose states fit a table; evaluate it by simulation, without --data");
        }
        return FeatureMapping.to(problem, "log", policy, feature -> OptionalDouble.empty());
    }

    public void checkFits(Problem other) {
        List<String> differences = problem.differences(other);
        if (!differences.isEmpty()) {
            throw new InvalidInputException("the log was read for another scenario: " + String.join("; ", differences));
        }
    }

    AckCounts without(int fold) {
        return AckCounts.merged(
                IntStream.range(0, FOLDS)
                        .filter(other -> other != fold)
                        .mapToObj(folds::get)
                        .toList(),
                History.none());
    }
}

package org.nomarl.agents.internal.offline;

import com.carrotsearch.hppc.LongHashSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.Binning;
import org.nomarl.agents.internal.modelbased.Estimator;
import org.nomarl.agents.internal.modelbased.Leaning;
import org.nomarl.agents.internal.modelbased.Weighting;
import org.nomarl.agents.internal.modelbased.WorstSpread;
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
import org.nomarl.models.Score;

/**
 * The counts of a transmission log.
 *
 * @param problem the problem, with only the features that the log holds
 * @param folds disjoint parts of the log, so that each policy can be judged on slots that it was not trained on
 * @param rows a sample of whole episodes if a feature is continuous, and otherwise empty
 */
public record LogCounts(
        Problem problem,
        Scales scales,
        List<AckCounts> folds,
        AckCounts whole,
        long slots,
        List<LoggedSlot> rows,
        LogCounts.Findings findings) {
    public static final int FOLDS = 5;

    /** With more joint contexts, replaying episodes is quicker than a forward pass for each posterior sample. */
    private static final int MOST_REDRAWN_CONTEXTS = 150;

    private static final String FOLLOWS =
            "the log's choices follow its unquantised reports, which are pooled in intervals, so each interval counts as the worst of those next to it, which costs throughput; a log with more random actions marked blind, or with quantised reports, does better";

    /**
     * The results of the checks on a log. Each optional component holds a warning.
     *
     * @param memory present if successive slots are correlated; like {@code jointSuccess}, it invalidates the bounds
     * @param unchecked present if memory could not have shown, or shows faintly
     * @param plausibleStaying by user, the probability of an unchanged channel that the log cannot rule out
     * @param suspicion present if the scheduler may have seen the channel; it does not invalidate the bounds
     * @param lasting the continuous features that stay fixed for a whole episode, such as a drawn mean SNR
     * @param hiddenPlacements present if the log cannot show badly placed episodes, which invalidates the bounds
     */
    public record Findings(
            boolean marked,
            long blindSlots,
            Optional<String> memory,
            Optional<String> unchecked,
            double[] plausibleStaying,
            FeatureDependence following,
            Optional<String> jointSuccess,
            Optional<String> suspicion,
            List<Integer> lasting,
            Optional<String> hiddenPlacements,
            List<String> ofReading) {

        boolean follows() {
            return following != FeatureDependence.NONE;
        }

        public List<String> warnings() {
            return Stream.concat(
                            ofReading.stream(),
                            Stream.of(
                                            hiddenPlacements,
                                            memory,
                                            unchecked,
                                            Optional.of(FOLLOWS).filter(unused -> follows()),
                                            jointSuccess.or(this::suspicion))
                                    .flatMap(Optional::stream))
                    .toList();
        }
    }

    public static LogCounts read(List<Path> given, Problem problem, DoubleConsumer progress) {
        List<String> twins = new ArrayList<>();
        List<Path> files = Repeats.distinct(given, twins::add);
        boolean[] read = {false};
        return once(
                problem,
                (consumers, warnings) -> {
                    files.stream()
                            .filter(file -> read[0] && !Files.isRegularFile(file))
                            .forEach(file -> {
                                throw new InvalidInputException(
                                        file
                                                + ": the log repeats some of its slots, and a pipe cannot be read again to count them once; save it as a file");
                            });
                    read[0] = true;
                    twins.forEach(warnings);
                    return TransmissionLog.read(files, problem, consumers, warnings, progress)
                            .marksBlindRows();
                },
                finishing -> Node.empty(files.get(0).toString()).build(finishing));
    }

    /** Streams a log, and returns whether it marks the rows that were chosen without channel knowledge. */
    private interface Source {
        boolean stream(Function<Problem, Consumer<LoggedSlot>> consumers, Consumer<String> warnings);
    }

    /** Counts each slot once. A log with repeats is read again without copied stretches, then scattered copies. */
    private static LogCounts once(Problem problem, Source source, Function<Supplier<LogCounts>, LogCounts> naming) {
        BitSet copies = new BitSet();
        for (boolean scattered = false; ; ) {
            List<LogCounter> counter = new ArrayList<>();
            List<String> warnings = new ArrayList<>();
            Repeats repeats = new Repeats();
            LongPredicate isNew = scattered ? new LongHashSet()::add : identity -> true;
            long[] allAndDropped = new long[2];
            BackgroundCounting background = new BackgroundCounting();
            boolean marked = source.stream(
                    shown -> {
                        counter.add(new LogCounter(shown));
                        return background.feeding(slot -> {
                            if (copies.get((int) Math.min(Integer.MAX_VALUE, allAndDropped[0]++))
                                    || !isNew.test(Repeats.identity(slot))) {
                                allAndDropped[1]++;
                            } else {
                                repeats.add(slot);
                                counter.get(0).accept(slot);
                            }
                        });
                    },
                    warnings::add);
            background.finish();
            if (!scattered && copies.isEmpty() && !repeats.copies.isEmpty()) {
                copies.or(repeats.copies);
            } else if (!scattered && repeats.areScattered(problem.slots())) {
                scattered = true;
            } else {
                if (allAndDropped[1] > 0) {
                    warnings.add(
                            Numbers.count((double) allAndDropped[1]) + " of the log's "
                                    + Numbers.count((double) allAndDropped[0])
                                    + " slots repeat earlier ones, as when a file is given twice or files overlap; each is counted once");
                }
                return naming.apply(() -> counter.get(0).finish(problem.features(), marked, warnings));
            }
        }
    }

    public static LogCounts of(Iterable<LoggedSlot> slots, Problem problem) {
        return once(
                problem,
                (consumers, warnings) -> {
                    Iterator<LoggedSlot> rest = slots.iterator();
                    if (!rest.hasNext()) {
                        throw new InvalidInputException("the log has no slots");
                    }
                    LoggedSlot first = rest.next();
                    Consumer<LoggedSlot> consumer =
                            consumers.apply(first.features().isEmpty() ? problem.withFeatures(List.of()) : problem);
                    consumer.accept(first);
                    boolean marked = !first.blind();
                    while (rest.hasNext()) {
                        LoggedSlot slot = rest.next();
                        marked |= !slot.blind();
                        consumer.accept(slot);
                    }
                    return marked;
                },
                Supplier::get);
    }

    /** Returns the reason why this log cannot confirm any limit, if there is one. */
    Optional<String> refutation() {
        return findings.hiddenPlacements()
                .or(findings::memory)
                .or(findings::jointSuccess)
                .or(() -> Optional.of(
                                "its choices follow its unquantised reports, which are pooled in intervals, and on an uplink that cannot be bounded; mark only the random actions blind, or quantise the reports")
                        .filter(unused -> findings.follows() && problem.isUplink()));
    }

    /** Returns the counts for a bound, which lean to the worst if the log's actions follow continuous features. */
    AckCounts guarded(AckCounts counts) {
        return counts.leaning(findings.follows() ? Leaning.WORST : Leaning.NONE);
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
                        : ", and that fading is independent from slot to slot")
                + (findings.unchecked().isPresent() ? ", which is unchecked" : "")
                + (findings.follows()
                        ? "; and that error probabilities change steadily with the reports"
                        : spreads()
                                ? "; and that error probabilities change steadily with the mean SNR, whose spread within each interval is counted at its worst"
                                : "");
    }

    boolean isPerUser() {
        return Binning.forLog(whole.problem()).isPerUser();
    }

    boolean needsReplay() {
        return whole.contexts().isPooled() || !StateSpace.fits(problem);
    }

    /** Returns whether bounds need {@link WorstSpread}. Counts that lean to the worst cover that spread already. */
    private boolean spreads() {
        return !findings.lasting().isEmpty()
                && !findings.follows()
                && findings.hiddenPlacements().isEmpty();
    }

    Bounds bounds(List<AckCounts> samples, Leaning prior, boolean replays) {
        Bounds usual = atIntervalMeans(samples, prior, replays);
        if (!spreads() || prior == Leaning.BEST) {
            return usual;
        }
        // The prior is split between the samples, because its bias would otherwise add up over them.
        Bounds spread = new ReplayBounds(
                problem,
                samples,
                sample -> new WorstSpread(sample, Weighting.PRIOR / samples.size(), whole, findings.lasting()));
        return policies -> new Envelope(problem, usual.of(policies), spread.of(policies));
    }

    private Bounds atIntervalMeans(List<AckCounts> samples, Leaning prior, boolean replays) {
        return replays
                        || needsReplay()
                        || (whole.contexts().grid().size() > MOST_REDRAWN_CONTEXTS
                                && samples.stream().allMatch(sample -> sample.trailCount() > 0))
                ? new ReplayBounds(problem, samples, prior)
                : whole.hasFeatures() ? new PosteriorBounds(problem, samples, prior) : LikelihoodBounds.over(samples);
    }

    public Estimate estimate(Mixture policy, double confidence) {
        Checks.range("confidence", confidence, 0.5, 1 - 1e-9);
        return LogScoring.of(this, policy).estimate(confidence);
    }

    /** Adds the policy's unserved shares from the counted model, unless a replay has measured them already. */
    Score withUnserved(Score estimate, Mixture policy) {
        return estimate.unserved().length > 0 ? estimate : estimate.withUnserved(new Estimator(whole).unserved(policy));
    }

    public List<Action> uncoveredActions(Mixture policy) {
        return LogScoring.of(this, policy).uncoveredActions();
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

package org.nomarl.agents.internal.offline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.Binning;
import org.nomarl.agents.internal.modelbased.Independence;
import org.nomarl.agents.internal.modelbased.Pooling;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.tables.FeatureColumns;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.UserContexts;

/** Streams a log's slots into counts. */
final class LogCounter implements Consumer<LoggedSlot> {
    /** The values in this many first rows decide where continuous features are cut into intervals. */
    private static final int SCALING_ROWS = 8192;

    /** A placement has one value for a whole episode, so its rare values take more rows to show. */
    private static final int SCALING_ROWS_WITH_PLACEMENTS = 100_000;

    private final Problem problem;
    private final State initial;
    private final EpisodeSample sample = new EpisodeSample();
    private final Independence independence;
    private final List<LoggedSlot> waiting = new ArrayList<>();
    private final long[] dealt;
    private final int scalingRows;
    private List<AckCounts> folds = List.of();
    private Optional<UserContexts> given = Optional.empty();
    private Scales scales = new Scales(1, new double[0][]);
    private long slots;
    private long blindSlots;

    LogCounter(Problem problem) {
        this.problem = problem;
        initial = problem.initialState();
        independence = new Independence(problem);
        dealt = new long[problem.actionCount()];
        scalingRows =
                problem.features().stream().anyMatch(feature -> feature.name().startsWith(FeatureColumns.MEAN_SNR))
                        ? SCALING_ROWS_WITH_PLACEMENTS
                        : SCALING_ROWS;
    }

    /** Counts the log's sampled rows again, in other contexts. */
    static LogCounts recounted(LogCounts log, UserContexts contexts) {
        LogCounter counter = new LogCounter(log.problem());
        counter.given = Optional.of(contexts);
        log.rows().forEach(counter);
        return counter.finish(List.of(), log.findings().marked(), List.of());
    }

    @Override
    public void accept(LoggedSlot slot) {
        if (!folds.isEmpty()) {
            count(slot);
            return;
        }
        waiting.add(slot);
        if (waiting.size() == scalingRows) {
            layOut();
        }
    }

    private void layOut() {
        Binning binning = Binning.forLog(problem);
        if (!problem.features().isEmpty()) {
            binning.obstacle().ifPresent(reason -> {
                throw new InvalidInputException("the log's reports cannot be used, because " + reason);
            });
            binning.checkTable();
        }
        scales = new Scales(
                1,
                IntStream.range(0, problem.features().size())
                        .mapToObj(feature -> waiting.stream()
                                .mapToDouble(slot -> slot.features().get(feature))
                                .sorted()
                                .toArray())
                        .toArray(double[][]::new));
        UserContexts contexts = given.orElseGet(() -> binning.contexts(scales, History.none()));
        folds = Stream.generate(() -> new AckCounts(
                        contexts,
                        !contexts.isPooled()
                                && binning.estimates()
                                && contexts.grid().size() <= SizeLimits.TABLE_STATES))
                .limit(LogCounts.FOLDS)
                .toList();
        waiting.forEach(this::count);
        waiting.clear();
    }

    /** Picks a fold by episode if features link slots, and otherwise in turn, so that folds share rare actions. */
    private AckCounts foldOf(LoggedSlot slot, int transmission) {
        return folds.get((int)
                ((problem.features().isEmpty() ? dealt[transmission]++ : EpisodeSample.hash(slot) >>> Integer.SIZE)
                        % LogCounts.FOLDS));
    }

    private void count(LoggedSlot slot) {
        slots++;
        sample.add(slot);
        if (slot.blind()) {
            blindSlots++;
            State shown = slot.showing(initial);
            JointAction action = slot.played(problem);
            if (problem.features().isEmpty()) {
                for (int number : action.numbers()) {
                    foldOf(slot, number).addLogged(shown, problem.action(number), slot.acks());
                }
            } else {
                foldOf(slot, 0).addLogged(shown, action, slot.acks());
            }
            independence.add(folds.get(0).contexts(), shown, 0, action, slot.acks());
        }
    }

    /** Ends the count, given the scenario's features and whether the log marks which rows are {@code blind}. */
    LogCounts finish(List<Feature> declared, boolean marked, List<String> readingWarnings) {
        if (folds.isEmpty()) {
            layOut();
        }
        if (blindSlots == 0) {
            throw new InvalidInputException(
                    "no row of the log was chosen blind, so it can show nothing about any policy; log some slots with random actions");
        }
        List<List<LoggedSlot>> runs = sample.runs();
        for (List<LoggedSlot> run : runs) {
            for (int at = 0; !problem.features().isEmpty() && at + 1 < run.size(); at++) {
                LoggedSlot slot = run.get(at);
                foldOf(slot, 0)
                        .addLoggedMove(
                                slot.showing(initial),
                                slot.played(problem),
                                slot.acks(),
                                run.get(at + 1).showing(initial),
                                slot.blind());
            }
        }
        runs.stream()
                .filter(run -> !problem.features().isEmpty() && run.size() == problem.slots())
                .forEach(run -> foldOf(run.get(0), 0)
                        .addLoggedEpisode(
                                run.stream().map(slot -> slot.showing(initial)).toList()));
        AckCounts whole = AckCounts.merged(folds, History.none());
        folds.forEach(fold -> fold.settleAs(whole));
        LogChecks checks = new LogChecks(whole, runs);
        Optional<String> memory = runs.stream().allMatch(run -> run.size() == 1) && problem.slots() > 1 && slots > 1
                ? Optional.of(
                        "the log holds no two successive slots of one episode, so it cannot show that they are not correlated")
                : checks.memory();
        List<Integer> lasting = IntStream.range(0, problem.features().size())
                .filter(at -> problem.slots() > 1
                        && !problem.features().get(at).isDiscrete()
                        && runs.stream()
                                .allMatch(run -> run.get(0)
                                        .features()
                                        .get(at)
                                        .equals(run.get(run.size() - 1)
                                                .features()
                                                .get(at))))
                .boxed()
                .toList();
        return new LogCounts(
                problem,
                scales,
                folds,
                whole,
                slots,
                problem.isFinite() ? List.of() : sample.rows(),
                new LogCounts.Findings(
                        marked,
                        blindSlots,
                        memory,
                        memory.isPresent() ? Optional.empty() : checks.unchecked(),
                        checks.plausibleStaying(),
                        FeatureDependence.of(whole.contexts(), sample.rows()),
                        LogChecks.jointSuccess(independence)
                                .or(() -> problem.features().isEmpty()
                                        ? Pooling.refutation(whole)
                                                .map(
                                                        reason -> reason
                                                                + ", where only shares and bits should count, so the log's success rates may be too good")
                                        : Optional.empty()),
                        marked ? Optional.empty() : LogChecks.frequencyFollowsSuccess(whole),
                        lasting,
                        hiddenPlacements(declared, lasting),
                        readingWarnings));
    }

    /** A bad placement fails all the slots of an episode together, so bounds need to see each episode's placement. */
    private Optional<String> hiddenPlacements(List<Feature> declared, List<Integer> lasting) {
        List<String> shown = problem.features().stream().map(Feature::name).toList();
        String missing = declared.stream()
                .filter(feature -> feature.name().startsWith(FeatureColumns.MEAN_SNR)
                        && !shown.contains(feature.name())
                        && problem.slots() > 1)
                .filter(feature -> problem.processOfUser(feature.user()) >= 0 || problem.isUplink())
                .map(feature -> feature.column().name())
                .collect(Collectors.joining(", "));
        if (!missing.isEmpty()) {
            return Optional.of(
                    "the scenario draws a placement for each episode, but the log has no column " + missing
                            + "; a bad placement fails all of an episode's slots together, so the true outage can be far higher");
        }
        return Optional.of(
                        "the log holds too few whole episodes to show how placements vary, so the true outage can be far higher")
                .filter(unused -> !lasting.isEmpty() && folds.stream().anyMatch(fold -> fold.trailCount() == 0));
    }
}

package org.nomarl.agents.internal.modelbased;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.internal.learner.Form;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.tables.FeatureColumns;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.planning.internal.pass.LiveStates;

/**
 * Chooses into how many intervals a model-based learner cuts each continuous feature.
 *
 * @param asked the intervals per feature; 0 to choose them automatically
 * @param tabular whether a table must hold every combination of intervals
 * @param form joint, per-user or automatic, as named in {@link Form}
 */
public record Binning(Problem problem, int asked, boolean tabular, int memory, String form) {

    private static final int CONTEXTS_PER_USER = 24;
    private static final int FINEST = 24;
    private static final int FINEST_FOR_TABLES = 16;
    private static final int FINEST_FOR_PLACEMENTS = 48;

    /** Caps services times intervals. With more, a log of a million slots leaves outer intervals few tries. */
    private static final int MOST_RECORDS_PER_USER = 400;

    private static final int COARSEST = 3;
    private static final int USUAL_CONTEXTS = 100;
    private static final int MOST_CONTEXTS = 1024;
    private static final double QUICK_TABLE = 60_000;
    private static final double QUICK_ESTIMATE = 60_000;

    /**
     * Returns the binning for a log. A bound must allow for the worst spread of a mean SNR within its interval, so
     * narrower intervals tighten it. Mean SNRs get more intervals if they are the only features and services are few.
     */
    public static Binning forLog(Problem problem) {
        Binning usual = new Binning(problem, 0, true, 0, Form.outgrowsJointTable(problem) ? Form.PER_USER : Form.AUTO);
        if (problem.isFinite()
                || !problem.features().stream()
                        .allMatch(feature -> feature.name().startsWith(FeatureColumns.MEAN_SNR))) {
            return usual;
        }
        UserContexts plain = new UserContexts(
                problem.withFeatures(List.of()), FeatureGrid.none(), History.none(), usual.isPerUser());
        int services = IntStream.range(0, problem.users().size())
                .map(plain::serviceCount)
                .max()
                .orElseThrow();
        int bearing = problem.isUplink() ? problem.actions().superposedUsers() : 1;
        return IntStream.iterate(FINEST_FOR_PLACEMENTS, count -> count > usual.intervals(), count -> count - 1)
                .filter(count -> services * Math.pow(count, bearing) <= MOST_RECORDS_PER_USER
                        && (usual.isPerUser() || usual.liveEntries(count) <= QUICK_TABLE))
                .mapToObj(count -> new Binning(problem, count, true, 0, usual.isPerUser() ? Form.PER_USER : Form.JOINT))
                .findFirst()
                .orElse(usual);
    }

    /** The binning of a learner with a table for each user. {@code asked} is 0 to choose the intervals automatically. */
    public static Binning perUser(Problem problem, int asked) {
        return new Binning(problem, asked, true, 0, Form.PER_USER);
    }

    public boolean isPerUser() {
        return memory == 0
                && (form.equals(Form.AUTO)
                        ? Form.isLarge(problem, tabular)
                                || (tabular
                                        && !problem.features().isEmpty()
                                        && tableEntries(jointIntervals()) > SizeLimits.TABLE_STATES)
                        : form.equals(Form.PER_USER));
    }

    public int intervals() {
        return !isPerUser()
                ? jointIntervals()
                : asked > 0
                        ? asked
                        : IntStream.iterate(FINEST_FOR_TABLES, count -> count - 1)
                                .filter(count -> count == COARSEST || widestUser(count) <= CONTEXTS_PER_USER)
                                .findFirst()
                                .orElseThrow();
    }

    private double tableEntries(int intervals) {
        return situations(intervals) * problem.stateCount();
    }

    private int jointIntervals() {
        int intervals = asked > 0 ? asked : tabular ? FINEST_FOR_TABLES : FINEST;
        while (asked == 0
                && intervals > COARSEST
                && (widestUser(intervals) > USUAL_CONTEXTS || (tabular && liveEntries(intervals) > QUICK_TABLE))) {
            intervals--;
        }
        return intervals;
    }

    private static double combinations(Stream<Feature> features, int intervals) {
        return features.mapToDouble(
                        feature -> feature.isDiscrete() ? feature.levels().size() : intervals)
                .reduce(1, (product, count) -> product * count);
    }

    private double widestUser(int intervals) {
        return IntStream.range(0, problem.users().size())
                .mapToDouble(user ->
                        combinations(problem.features().stream().filter(feature -> feature.user() == user), intervals))
                .max()
                .orElse(1);
    }

    /** The rows of all users' own tables: one for each slot, state of the user, and combination of its intervals. */
    public double perUserRows() {
        int intervals = intervals();
        return problem.processes().stream()
                .mapToDouble(process -> (double) problem.slots()
                        * process.states()
                        * combinations(
                                problem.features().stream().filter(feature -> feature.user() == process.user()),
                                intervals))
                .sum();
    }

    private double situations(int intervals) {
        return combinations(problem.features().stream(), intervals)
                * Math.pow(
                        2 * History.GRADES + 1,
                        (double) memory * problem.users().size());
    }

    private double liveEntries(int intervals) {
        return situations(intervals) * LiveStates.count(problem);
    }

    /** Returns the reason why no model can be counted for this problem, if there is one. */
    public Optional<String> obstacle() {
        if (problem.features().stream().anyMatch(feature -> feature.user() == Feature.ANY_USER)) {
            return Optional.of("a feature names no user that it bears on");
        }
        return widestUser(intervals()) > MOST_CONTEXTS
                ? Optional.of("one user's features have more than " + MOST_CONTEXTS + " combinations")
                : Optional.empty();
    }

    /** Returns whether policies can be scored on the counted model, in place of real episodes. */
    public boolean estimates() {
        return isPerUser()
                || problem.features().isEmpty()
                || (memory == 0 && (tabular || liveEntries(intervals()) <= QUICK_ESTIMATE));
    }

    public void checkTable() {
        double entries = tableEntries(intervals());
        if (!isPerUser() && entries > SizeLimits.TABLE_STATES) {
            throw new InvalidInputException("a table over these states, placements and reports has "
                    + Numbers.count(entries) + " entries, above the limit of " + Numbers.count(SizeLimits.TABLE_STATES)
                    + "; use DQN (train --agent dqn), which needs no table");
        }
    }

    /** Returns empty counts, whose intervals are cut to suit the given scales of the features. */
    public AckCounts counts(Scales scales, History history) {
        return new AckCounts(contexts(scales, history), estimates() && !isPerUser());
    }

    public UserContexts contexts(Scales scales, History history) {
        return new UserContexts(problem, scales.grid(problem, intervals()), history, isPerUser());
    }
}

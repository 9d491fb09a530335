package org.nomarl.agents.internal.offline;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.Leaning;
import org.nomarl.env.Action;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.models.Estimate;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.Mixture;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.FeatureMapping;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.planning.internal.pass.Sensitivity;

/** Scores a policy from a log. Bounds widen if the policy or the log tells reports apart within an interval. */
record LogScoring(LogCounts log, Mixture policy, boolean readsWithin, boolean leans) {
    private LogScoring(LogCounts log, Mixture policy, boolean readsWithin) {
        this(log, policy, readsWithin, readsWithin || log.findings().follows());
    }

    /** A table policy's cuts are added to the log's only if no user then has more contexts than this. */
    private static final int MOST_CONTEXTS = 200;

    static LogScoring of(LogCounts log, Mixture given) {
        log.checkFits(given.problem());
        if (given.history().slots() > 0) {
            throw new InvalidInputException(
                    "a log can only score a policy without memory; evaluate it by simulation, without --data");
        }
        Problem problem = log.problem();
        Mixture policy = FeatureMapping.to(problem, "log", given, feature -> OptionalDouble.empty());
        FeatureGrid own = log.whole().contexts().grid();
        if (given.problem().isFinite()) {
            return new LogScoring(log, policy, false);
        }
        if (!given.problem().features().equals(problem.features())
                || !given.components().stream().allMatch(part -> part.policy() instanceof TablePolicy)) {
            return new LogScoring(log, policy, true);
        }
        FeatureGrid finer = new FeatureGrid(IntStream.range(0, own.featureCount())
                .mapToObj(at -> problem.features().get(at).isDiscrete()
                        ? own.cuts(at)
                        : Stream.concat(
                                        Stream.of(own),
                                        given.components().stream().map(part -> ((TablePolicy) part.policy()).grid()))
                                .filter(grid -> grid.featureCount() > 0)
                                .flatMapToDouble(grid -> Arrays.stream(grid.cuts(at)))
                                .distinct()
                                .sorted()
                                .toArray())
                .toList());
        if (finer.size() == own.size()) {
            return new LogScoring(log, policy, false);
        }
        UserContexts contexts = log.whole().contexts().on(finer);
        boolean fits =
                IntStream.range(0, problem.users().size()).allMatch(user -> contexts.count(user) <= MOST_CONTEXTS);
        if (!fits) {
            return new LogScoring(log, policy, true);
        }
        // A log of this same policy varies only across its cuts, so only a dependence within them widens bounds.
        LogCounts recounted = LogCounter.recounted(log, contexts);
        return new LogScoring(recounted, policy, false, recounted.findings().following() == FeatureDependence.WITHIN);
    }

    private Bounds.OfMix bounds(Leaning leaning) {
        List<AckCounts> samples = List.of(log.whole().leaning(leans() ? leaning : Leaning.NONE));
        return log.bounds(samples, leaning, readsWithin).of(List.of(policy));
    }

    Estimate estimate(double confidence) {
        Problem problem = log.problem();
        double risk = (1 - confidence) / 2;

        Bounds.OfMix plain = bounds(Leaning.NONE);
        // In a replay the prior's misses add up over many counts, so an interval's optimistic end omits them.
        List<Bounds.OfMix> sides = log.whole().hasFeatures()
                ? List.of(bounds(Leaning.WORST), bounds(Leaning.BEST))
                : log.needsReplay() ? List.of(plain, bounds(Leaning.BEST)) : List.of(plain);
        IntFunction<double[]> interval = measure -> leans && problem.isUplink()
                ? new double[] {
                    measure == Sensitivity.THROUGHPUT ? problem.objective().lowest() : 0,
                    measure == Sensitivity.THROUGHPUT
                            ? problem.slots()
                                    * Scales.ofRules(
                                                    problem,
                                                    IntStream.range(0, problem.actionCount())
                                                            .toArray())
                                            .rewardUnit()
                            : 1
                }
                : new double[] {
                    sides.stream()
                            .mapToDouble(side -> side.lower(measure, risk))
                            .min()
                            .orElseThrow(),
                    sides.stream()
                            .mapToDouble(side -> side.upper(measure, risk))
                            .max()
                            .orElseThrow()
                };
        return Estimate.of(
                problem,
                log.withUnserved(plain.estimate(), policy),
                interval.apply(Sensitivity.THROUGHPUT),
                IntStream.range(0, problem.limits().size()).mapToObj(interval).toList());
    }

    List<Action> uncoveredActions() {
        Problem problem = log.problem();
        return Arrays.stream(bounds(Leaning.NONE).actions())
                .filter(action -> problem.action(action).signals().stream()
                        .anyMatch(signal -> log.whole().serviceTries(signal) == 0))
                .mapToObj(problem.actions()::get)
                .toList();
    }
}

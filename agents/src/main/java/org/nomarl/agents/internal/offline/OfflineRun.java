package org.nomarl.agents.internal.offline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.confirmation.PerUserConfirmation;
import org.nomarl.agents.internal.confirmation.ScoredPolicies;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.dual.PrimalDual;
import org.nomarl.agents.internal.dual.RunResult;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.RunListener;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.Estimator;
import org.nomarl.agents.internal.modelbased.Leaning;
import org.nomarl.agents.internal.modelbased.PerUserLearner;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.certification.Trial;
import org.nomarl.planning.internal.relaxation.IndexPolicyFactory;
import org.nomarl.planning.internal.relaxation.IndexPolicySearch;

/**
 * One training run on a log, by cross-fitting (Chernozhukov et al., 2018). Each fold's learner trains on the other
 * folds, and the even mixture of their policies is bounded on the slots that each did not see. So all slots count
 * towards the bound, and an action that was merely lucky in training gains nothing.
 */
public final class OfflineRun {
    private static final double FIRST_AIM = 0.8;

    /** Index policies are tuned to these shares of the outage limits, as a bound can be several times its estimate. */
    private static final double[] PER_USER_AIMS = {0.6, 0.12};

    /** Index policies aim above a throughput limit by this share of the user's greatest throughput. */
    private static final double PER_USER_ROOM = 0.01;

    private static final int AIMING_ATTEMPTS = 16;
    private static final int STEPS_TO_SAFEST = 4;
    private static final double CLOSE_ENOUGH = 0.9995;

    /** If a typical slot's action has fewer tries than this, a tabular learner is bagged (Breiman, 1996). */
    private static final double SHORT_RECORD = 1000;

    private static final int USUAL_BAGS = 6;

    /** A run's result with, by action, the further slots that would shrink a costly confidence margin. */
    public record Result(RunResult run, Map<Integer, Long> slotsLacking) {}

    private final Problem problem;
    private final LogCounts log;
    private final BiFunction<LearnerInfo, AckCounts, Learner> learners;
    private final @Nullable NetworkFactory network;
    private final LoopSettings settings;
    private final RunListener listener;
    private final int[] covered;
    private final int leastTries;
    private final boolean perUser;
    private final int bags;
    private final Bounds bounds;
    private final double[] risks;

    /** By limit, the {@link MemoryMargin} factor. It is computed once, for the first mixture tried. */
    private double[] memoryFactors = {};

    /** The candidate policies, as {@code [fold][bag]}. */
    private final List<List<ScoredPolicies>> candidates = new ArrayList<>();

    public OfflineRun(
            Problem rules,
            LogCounts log,
            BiFunction<LearnerInfo, AckCounts, Learner> learners,
            @Nullable NetworkFactory network,
            LoopSettings settings,
            OfflineSettings coverage,
            RunListener listener) {
        problem = rules.withFeatures(log.problem().features());
        this.log = log;
        this.learners = learners;
        this.network = network;
        perUser = log.isPerUser();
        this.settings = perUser ? settings.forPerUser(1) : settings;
        this.listener = listener;
        double[] tries = IntStream.range(0, problem.actionCount())
                .mapToDouble(action -> perUser
                        ? problem.action(action).signals().stream()
                                .mapToDouble(log.whole()::serviceTries)
                                .min()
                                .orElse(0)
                        : log.whole().tries(action))
                .toArray();
        // A log too short for any action still yields a safest policy to save.
        leastTries = StatUtils.max(tries) < coverage.leastTries() ? 1 : coverage.leastTries();
        covered = IntStream.range(0, tries.length)
                .filter(action -> tries[action] >= leastTries)
                .toArray();
        double usual = StatUtils.sumSq(tries) / StatUtils.sum(tries);
        bags = log.whole().hasFeatures() || perUser
                ? 1
                : coverage.bags() > 0 ? coverage.bags() : usual < SHORT_RECORD && settings.mixes() ? USUAL_BAGS : 1;
        bounds = log.bounds(log.folds().stream().map(log::guarded).toList(), Leaning.NONE, false);
        risks = new double[problem.limits().size()];
    }

    public Result run() {
        List<PrimalDual> loops = new ArrayList<>();
        for (int fold = 0; fold < LogCounts.FOLDS; fold++) {
            AckCounts rest = log.guarded(log.without(fold));
            List<ScoredPolicies> own = new ArrayList<>();
            for (int bag = 0; bag < bags; bag++) {
                long seed = bag == 0
                        ? Seeds.derive(settings.seed(), Streams.FOLD, fold)
                        : Seeds.derive(settings.seed(), Streams.FOLD, fold, bag);
                AckCounts seen = bags == 1 ? rest : rest.bootstrapped(Seeds.stream(seed));
                loops.add(train(seen, seed, loops.size(), own::add));
            }
            candidates.add(own);
        }
        PrimalDual first = loops.get(0);
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        Arrays.setAll(
                risks,
                limit -> normal.cumulativeProbability(normal.inverseCumulativeProbability(
                                settings.riskPerLimit(problem))
                        * Math.sqrt(
                                perUser
                                        ? CountSensitivity.MOST_VARIANCE_FACTOR
                                        : new CountSensitivity(log, limit)
                                                .varianceFactor(covered, first.multipliers(), settings.seed()))));
        Attempt found = confirm();
        Attempt chosen = new Attempt(found.policy(), log.withUnserved(found.estimate(), found.policy()), found.upper());
        Optional<String> refutation = log.refutation();
        LogAdvice advice = new LogAdvice(problem, log, covered.length, leastTries);
        Map<Integer, Long> lacking = refutation.isPresent() || perUser
                ? Map.of()
                : advice.lacking(chosen, attempt(scored -> scored.best(problem.limitBounds())), listener);
        Verdict verdict = refutation
                .map(reason -> new Verdict(
                        false,
                        chosen.policy(),
                        chosen.estimate(),
                        Verdict.unbounded(problem),
                        OptionalLong.empty(),
                        "this log cannot confirm any limit: " + reason))
                .orElseGet(() -> chosen.holds()
                        ? Verdict.confirmed(Trial.of(
                                chosen.policy(),
                                chosen.estimate(),
                                IntStream.range(0, chosen.upper().length)
                                        .mapToDouble(at -> Math.min(problem.limitBounds()[at], chosen.upper()[at]))
                                        .toArray(),
                                0))
                        : advice.unconfirmed(chosen, lacking));
        return new Result(first.result(verdict, log.slots(), false, first.curve()), lacking);
    }

    private double[] firstAims() {
        return problem.limits().stream()
                .mapToDouble(limit ->
                        limit.bound() == 1 || !limit.profile().rare() ? limit.bound() : FIRST_AIM * limit.bound())
                .toArray();
    }

    private PrimalDual train(AckCounts seen, long seed, int done, Consumer<ScoredPolicies> found) {
        LearnerInfo info = new LearnerInfo(
                problem,
                History.none(),
                covered,
                new Scales(
                        Scales.ofRules(problem, covered).rewardUnit(),
                        log.scales().samples()),
                seed,
                log.slots(),
                PrimalDual.roundCount(problem, settings),
                perUser,
                network);
        try (Learner learner = learners.apply(info, seen)) {
            PrimalDual loop = new PrimalDual(
                    info,
                    learner,
                    settings,
                    new PrimalDual.Aim(
                            settings.mixes() ? firstAims() : problem.limitBounds(), Double.POSITIVE_INFINITY));
            Function<Policy, Score> estimator = learner instanceof PerUserLearner own
                    ? greedy -> own.replay()
                            .play(Mixture.of(problem, greedy), 256, seed)
                            .score()
                    : new Estimator(seen)::quickly;
            while (!loop.isDone()) {
                loop.runRound(round -> estimator, loop.roundsDone() + 1L);
                listener.progress((done + (double) loop.roundsDone() / info.rounds()) / LogCounts.FOLDS / bags);
            }
            found.accept(
                    learner instanceof PerUserLearner own
                            ? indexPolicies(own, seed)
                            : settings.noDropping()
                                    ? loop.candidates()
                                            .rescored(new Estimator(seen))
                                            .withoutDropping()
                                    : loop.candidates().rescored(new Estimator(seen)));
            return loop;
        }
    }

    private double[] perUserAims(double outageShare) {
        return problem.limits().stream()
                .mapToDouble(limit -> limit.bound()
                                * (limit.profile().rare()
                                        ? outageShare
                                        : limit.profile().perPower() > 0 ? 0.99 : 1)
                        - (limit.profile().perPacket() < 0 ? PER_USER_ROOM : 0))
                .toArray();
    }

    private ScoredPolicies indexPolicies(PerUserLearner learner, long seed) {
        IndexPolicyFactory factory = learner.factory();
        List<Mixture> policies = new ArrayList<>();
        List<Score> scores = new ArrayList<>();
        for (double share : PER_USER_AIMS) {
            IndexPolicySearch search =
                    PerUserConfirmation.search(learner, factory, settings.noDropping(), seed, 1.0 / 3);
            for (IndexPolicySearch.Candidate candidate : search.admitted(search.run(perUserAims(share)))) {
                policies.add(search.policy(candidate));
                scores.add(candidate.tally().posteriorMeanScore());
            }
        }
        return new ScoredPolicies(policies, scores);
    }

    /** Adjusts the costs that the mixtures aim at until their upper bounds just meet the limits. */
    private Attempt confirm() {
        double[] limits = problem.limitBounds();
        double[] aims = firstAims();
        Attempt best = null;
        boolean moved = true;
        for (int attempts = 0; moved && attempts < AIMING_ATTEMPTS; attempts++) {
            double[] before = aims.clone();
            Attempt attempt = attempt(scored -> scored.best(aims));
            if (attempt.holds()
                    && (best == null
                            || attempt.estimate().objective() > best.estimate().objective())) {
                best = attempt;
            }
            for (int limit = 0; limit < aims.length; limit++) {
                double room = CLOSE_ENOUGH * limits[limit] / Math.max(attempt.upper()[limit], Double.MIN_NORMAL);
                aims[limit] = limits[limit] == 1
                        ? 1
                        : Math.min(limits[limit], aims[limit] * Math.max(0.1, Math.min(2, room)));
            }
            moved = IntStream.range(0, aims.length)
                    .anyMatch(limit -> Math.abs(aims[limit] - before[limit]) > (1 - CLOSE_ENOUGH) / 2 * before[limit]);
        }
        return best == null ? safer(aims) : best;
    }

    /** Shifts the mixtures stepwise towards the safest policy, for when no aim met the limits. */
    private Attempt safer(double[] aims) {
        for (int step = 1; ; step++) {
            double share = (double) step / STEPS_TO_SAFEST;
            Attempt attempt = attempt(scored -> MathArrays.ebeAdd(
                    MathArrays.scale(1 - share, scored.best(aims)), MathArrays.scale(share, scored.safest())));
            if (attempt.holds() || step == STEPS_TO_SAFEST) {
                return attempt;
            }
        }
    }

    private Attempt attempt(Function<ScoredPolicies, double[]> weighting) {
        List<Mixture> policies = candidates.stream()
                .map(fold -> evenly(fold.stream()
                        .map(scored -> scored.mixture(weighting.apply(scored)))
                        .toList()))
                .toList();
        if (memoryFactors.length < risks.length) {
            memoryFactors = MemoryMargin.factors(log, evenly(policies));
        }
        Bounds.OfMix mix = bounds.of(policies);
        return new Attempt(
                evenly(policies),
                mix.estimate(),
                IntStream.range(0, risks.length)
                        .mapToDouble(limit -> Math.min(1, memoryFactors[limit] * mix.upper(limit, risks[limit])))
                        .toArray());
    }

    private static Mixture evenly(List<Mixture> parts) {
        return Mixture.blend(
                parts,
                DoubleStream.generate(() -> 1.0 / parts.size())
                        .limit(parts.size())
                        .toArray());
    }
}

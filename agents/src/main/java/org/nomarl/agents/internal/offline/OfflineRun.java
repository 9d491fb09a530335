package org.nomarl.agents.internal.offline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.agents.Agent;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.confirmation.ScoredPolicies;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.dual.PrimalDual;
import org.nomarl.agents.internal.experience.BlindExperience;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.Scales;
import org.nomarl.agents.internal.experience.SharedExperience;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.PolicyGraph;

/**
 * One training run on a log, by cross-fitting: a learner per fold trains on the other folds, and the even mix of
 * their policies is bounded on the slots that each did not see. All slots count towards the bound, and an action
 * that was merely lucky in training gains nothing from it.
 */
public final class OfflineRun {
    private static final double FIRST_AIM = 0.8;
    private static final int AIMING_ATTEMPTS = 16;
    private static final double CLOSE_ENOUGH = 0.9995;

    private record Attempt(List<Mixture> policies, LikelihoodBounds bounds, Score estimate, double[] upper) {}

    private final Problem problem;
    private final LogCounts log;
    private final Function<Briefing, Agent> agents;
    private final LoopSettings settings;
    private final TrainingListener listener;
    private final int[] covered;
    private final int leastTries;
    private final List<ScoredPolicies> menus = new ArrayList<>();
    private final Map<Policy, PolicyGraph> graphs = new HashMap<>();

    public OfflineRun(
            Problem problem,
            LogCounts log,
            Function<Briefing, Agent> agents,
            LoopSettings settings,
            OfflineSettings coverage,
            TrainingListener listener) {
        this.problem = problem;
        this.log = log;
        this.agents = agents;
        this.settings = settings;
        this.listener = listener;
        double most = IntStream.range(0, problem.actions().size())
                .mapToDouble(action -> log.whole().tries(0, action))
                .max()
                .orElseThrow();
        // A log too short for any action still yields a safest policy to save.
        leastTries = most < coverage.leastTries() ? 1 : coverage.leastTries();
        covered = IntStream.range(0, problem.actions().size())
                .filter(action -> log.whole().tries(0, action) >= leastTries)
                .toArray();
    }

    public TrainingResult run() {
        List<PrimalDual> loops =
                IntStream.range(0, LogCounts.FOLDS).mapToObj(this::trainWithout).toList();
        loops.forEach(loop -> menus.add(
                loop.candidates().rescored(new BlindExperience(problem, History.none(), log.without(menus.size())))));
        return loops.get(0).result(confirm(), log.slots(), false);
    }

    private double[] firstAims() {
        return Arrays.stream(problem.maxOutages())
                .map(limit -> limit == 1 ? 1 : FIRST_AIM * limit)
                .toArray();
    }

    private PrimalDual trainWithout(int fold) {
        Briefing briefing = new Briefing(
                problem,
                History.none(),
                covered,
                log.without(fold),
                Scales.ofRules(problem, covered),
                Seeds.derive(settings.seed(), Streams.FOLD, fold),
                log.slots(),
                PrimalDual.roundCount(problem, settings));
        try (Agent agent = agents.apply(briefing)) {
            PrimalDual loop = new PrimalDual(
                    briefing,
                    agent,
                    settings,
                    new PrimalDual.Aim(
                            settings.mixes() ? firstAims() : problem.maxOutages(), Double.POSITIVE_INFINITY));
            SharedExperience experience = new BlindExperience(problem, History.none(), briefing.counts());
            while (!loop.isDone()) {
                loop.runRound(round -> greedy -> experience.estimate(greedy, false), loop.roundsDone() + 1L);
                listener.progress((fold + (double) loop.roundsDone() / briefing.rounds()) / LogCounts.FOLDS);
            }
            return loop;
        }
    }

    /** Moves the outages that the mixtures aim at until their bounds meet the limits. */
    private Verdict confirm() {
        double[] limits = problem.maxOutages();
        double[] aims = firstAims();
        Attempt best = null;
        for (int attempts = 0; attempts < AIMING_ATTEMPTS; attempts++) {
            Attempt attempt = attempt(menu -> menu.best(aims));
            if (holds(attempt)
                    && (best == null
                            || attempt.estimate().throughput() > best.estimate().throughput())) {
                best = attempt;
            }
            for (int limit = 0; limit < aims.length; limit++) {
                double room = CLOSE_ENOUGH * limits[limit] / Math.max(attempt.upper()[limit], Double.MIN_NORMAL);
                aims[limit] = limits[limit] == 1
                        ? 1
                        : Math.min(limits[limit], aims[limit] * Math.max(0.1, Math.min(2, room)));
            }
        }
        Attempt chosen = best == null ? attempt(ScoredPolicies::safest) : best;
        double[] even = DoubleStream.generate(() -> 1.0 / LogCounts.FOLDS)
                .limit(LogCounts.FOLDS)
                .toArray();
        Mixture policy = Mixture.blend(chosen.policies(), even);
        return holds(chosen)
                ? Verdict.confirmed(policy, chosen.estimate(), chosen.upper())
                : unconfirmed(chosen, policy);
    }

    private Attempt attempt(Function<ScoredPolicies, double[]> weighting) {
        List<Mixture> policies =
                menus.stream().map(menu -> menu.mixture(weighting.apply(menu))).toList();
        LikelihoodBounds bounds = new LikelihoodBounds(policies, log.folds(), graphs);
        return new Attempt(
                policies,
                bounds,
                bounds.estimate(),
                IntStream.range(0, problem.limitCount())
                        .mapToDouble(limit -> bounds.upper(limit, settings.riskPerLimit(problem)))
                        .toArray());
    }

    private boolean holds(Attempt attempt) {
        return new Score(0, attempt.upper()).keepsLimits(problem);
    }

    private Verdict unconfirmed(Attempt safest, Mixture policy) {
        double[] limits = problem.maxOutages();
        int worst = IntStream.range(0, limits.length)
                .boxed()
                .max(Comparator.comparingDouble(limit -> safest.upper()[limit] / (limits[limit] + Double.MIN_NORMAL)))
                .orElseThrow();
        double estimate = safest.estimate().outage()[worst];
        String advice = "the log covers " + covered.length + " of "
                + problem.actions().size() + " actions (" + leastTries
                + " or more slots each), and the safest policy among them gives " + Verdict.userOf(problem, worst)
                + " an outage of about " + Numbers.brief(estimate) + ", at most " + Numbers.brief(safest.upper()[worst])
                + ", against a limit of " + Numbers.exact(limits[worst]) + "; ";
        if (estimate >= limits[worst]) {
            return new Verdict(
                    false,
                    policy,
                    safest.estimate(),
                    safest.upper(),
                    OptionalLong.empty(),
                    advice
                            + "it lacks enough slots of actions that serve this user more safely, if the scenario has any");
        }
        long needed = Verdict.roughly(Math.min(
                1e17,
                2
                        * log.slots()
                        * Math.pow(
                                (safest.upper()[worst] - estimate) / (limits[worst] - estimate),
                                estimate > 0 ? 2 : 1)));
        int doubtful = safest.bounds().mostDoubtfulAction(worst);
        return new Verdict(
                false,
                policy,
                safest.estimate(),
                safest.upper(),
                OptionalLong.of(needed),
                advice + "it lacks slots of " + problem.actions().get(doubtful) + " most (it has "
                        + Numbers.count(log.whole().tries(0, doubtful)) + "); a log like this one would need roughly "
                        + Numbers.count((double) needed));
    }
}

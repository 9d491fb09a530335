package org.nomarl.agents;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.PolicyGraph;
import org.nomarl.models.internal.Tally;

/**
 * One training run on a log, by cross-fitting: a learner per fold trains on the other folds, and the even mix of
 * their policies is bounded on the slots that each did not see. All slots count towards the bound, and an action
 * that was merely lucky in training gains nothing from it.
 */
final class OfflineRun {
    private static final double FIRST_AIM = 0.8;
    private static final int AIMING_ATTEMPTS = 16;
    private static final double CLOSE_ENOUGH = 0.9995;

    private record Attempt(List<Mixture> policies, LikelihoodBounds bounds, Score estimate, double[] upper) {}

    private final Problem problem;
    private final LogSummary log;
    private final Supplier<Agent> agents;
    private final LoopSettings settings;
    private final TrainingListener listener;
    private final int[] covered;
    private final int leastTries;
    private final List<Menu> menus = new ArrayList<>();
    private final Map<Policy, PolicyGraph> graphs = new HashMap<>();

    OfflineRun(
            Problem problem,
            LogSummary log,
            Supplier<Agent> agents,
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

    TrainingResult run() {
        List<PrimalDual> loops = IntStream.range(0, LogSummary.FOLDS)
                .mapToObj(this::trainWithout)
                .toList();
        loops.forEach(loop -> menus.add(loop.menu()));
        return confirm().result(loops.get(0), log.slots());
    }

    private double[] firstAims() {
        return Arrays.stream(problem.maxOutages())
                .map(limit -> limit == 1 ? 1 : FIRST_AIM * limit)
                .toArray();
    }

    private PrimalDual trainWithout(int fold) {
        Task task = new Task(
                problem,
                History.none(),
                covered,
                log.without(fold),
                Seeds.derive(settings.seed(), Streams.FOLD, fold),
                log.slots(),
                PrimalDual.roundCount(problem, settings));
        try (Agent agent = agents.get()) {
            PrimalDual loop =
                    new PrimalDual(task, agent, settings, settings.mixes() ? firstAims() : problem.maxOutages());
            while (!loop.isDone()) {
                loop.runRound(round -> new Tally(problem.limitCount()), loop.roundsDone() + 1L);
                listener.progress((fold + (double) loop.roundsDone() / task.rounds()) / LogSummary.FOLDS);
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
        Attempt chosen = best == null ? attempt(Menu::safest) : best;
        double[] even = DoubleStream.generate(() -> 1.0 / LogSummary.FOLDS)
                .limit(LogSummary.FOLDS)
                .toArray();
        Mixture policy = Mixture.blend(chosen.policies(), even);
        return holds(chosen)
                ? Verdict.confirmed(policy, chosen.estimate(), chosen.upper())
                : unconfirmed(chosen, policy);
    }

    private Attempt attempt(Function<Menu, double[]> weighting) {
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

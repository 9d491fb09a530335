package org.nomarl.agents.internal.offline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.agents.Agent;
import org.nomarl.agents.LogBasis;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.confirmation.ScoredPolicies;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.dual.PrimalDual;
import org.nomarl.agents.internal.experience.BlindExperience;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.CellExperience;
import org.nomarl.agents.internal.experience.Scales;
import org.nomarl.agents.internal.experience.SharedExperience;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;

/**
 * One training run on a log, by cross-fitting: a learner per fold trains on the other folds, and the even mix of their
 * policies is bounded on the slots that each did not see. All slots count towards the bound, and an action that was
 * merely lucky in training gains nothing from it.
 */
public final class OfflineRun {
    private static final double FIRST_AIM = 0.8;
    private static final int AIMING_ATTEMPTS = 16;
    private static final double CLOSE_ENOUGH = 0.9995;

    /** The share of the reachable throughput that the margin may cost without a warning, and the share that advice aims at. */
    private static final double COSTLY_MARGIN = 0.2;

    private static final double FAIR_MARGIN = 0.08;

    /** Below this many slots of a usual action, a table's learner is bagged. */
    private static final double SHORT_RECORD = 1000;

    private static final int USUAL_BAGS = 6;

    private record Attempt(Mixture policy, Score estimate, double[] upper) {}

    private final Problem problem;
    private final LogCounts log;
    private final Function<Briefing, Agent> agents;
    private final LoopSettings settings;
    private final TrainingListener listener;
    private final int[] covered;
    private final int leastTries;
    private final int bags;
    private final Bounds bounds;
    private final double[] risks;

    /** By fold and bag. */
    private final List<List<ScoredPolicies>> menus = new ArrayList<>();

    public OfflineRun(
            Problem rules,
            LogCounts log,
            Function<Briefing, Agent> agents,
            LoopSettings settings,
            OfflineSettings coverage,
            TrainingListener listener) {
        problem = rules.withFeatures(log.problem().features());
        this.log = log;
        this.agents = agents;
        this.settings = settings;
        this.listener = listener;
        double[] tries = IntStream.range(0, problem.actions().size())
                .mapToDouble(action -> log.whole().counts().tries(0, action))
                .toArray();
        // A log too short for any action still yields a safest policy to save.
        leastTries = StatUtils.max(tries) < coverage.leastTries() ? 1 : coverage.leastTries();
        covered = IntStream.range(0, tries.length)
                .filter(action -> tries[action] >= leastTries)
                .toArray();
        double usual = StatUtils.sumSq(tries) / StatUtils.sum(tries);
        bags = log.whole() instanceof CellExperience
                ? 1
                : coverage.bags() > 0 ? coverage.bags() : usual < SHORT_RECORD && settings.mixes() ? USUAL_BAGS : 1;
        bounds = log.bounds(log.folds());
        risks = new double[problem.limitCount()];
    }

    public TrainingResult run() {
        List<PrimalDual> loops = new ArrayList<>();
        for (int fold = 0; fold < LogCounts.FOLDS; fold++) {
            SharedExperience rest = log.without(fold);
            List<ScoredPolicies> own = new ArrayList<>();
            for (int bag = 0; bag < bags; bag++) {
                long seed = bag == 0
                        ? Seeds.derive(settings.seed(), Streams.FOLD, fold)
                        : Seeds.derive(settings.seed(), Streams.FOLD, fold, bag);
                SharedExperience seen = bags == 1
                        ? rest
                        : new BlindExperience(
                                problem, History.none(), rest.counts().bootstrapped(problem, Seeds.stream(seed)));
                loops.add(train(seen, seed, loops.size()));
                own.add(loops.get(loops.size() - 1).candidates().rescored(seen));
            }
            menus.add(own);
        }
        PrimalDual first = loops.get(0);
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        Arrays.setAll(
                risks,
                limit ->
                        normal.cumulativeProbability(normal.inverseCumulativeProbability(settings.riskPerLimit(problem))
                                * Math.sqrt(new Reliance(log, limit)
                                        .varianceFactor(covered, first.multipliers(), settings.seed()))));
        Attempt chosen = confirm();
        Optional<String> refutation = log.findings().refutation();
        Map<Integer, Long> lacking = refutation.isPresent() ? Map.of() : lacking(chosen);
        Verdict verdict = refutation
                .map(reason -> new Verdict(
                        false,
                        chosen.policy(),
                        chosen.estimate(),
                        DoubleStream.generate(() -> 1).limit(risks.length).toArray(),
                        OptionalLong.empty(),
                        "this log cannot confirm any limit: " + reason))
                .orElseGet(() -> holds(chosen)
                        ? Verdict.confirmed(chosen.policy(), chosen.estimate(), chosen.upper())
                        : unconfirmed(chosen, lacking));
        return first.result(verdict, log.slots(), false, first.curve())
                .fromLog(new LogBasis(log.assumption(), lacking));
    }

    private double[] firstAims() {
        return Arrays.stream(problem.maxOutages())
                .map(limit -> limit == 1 ? 1 : FIRST_AIM * limit)
                .toArray();
    }

    private PrimalDual train(SharedExperience seen, long seed, int done) {
        Briefing briefing = new Briefing(
                problem,
                History.none(),
                covered,
                seen,
                new Scales(
                        Scales.ofRules(problem, covered).rewardUnit(),
                        log.scales().samples()),
                seed,
                log.slots(),
                PrimalDual.roundCount(problem, settings),
                false);
        try (Agent agent = agents.apply(briefing)) {
            PrimalDual loop = new PrimalDual(
                    briefing,
                    agent,
                    settings,
                    new PrimalDual.Aim(
                            settings.mixes() ? firstAims() : problem.maxOutages(), Double.POSITIVE_INFINITY));
            Function<Policy, Score> estimator = seen.estimator(false);
            while (!loop.isDone()) {
                loop.runRound(round -> estimator, loop.roundsDone() + 1L);
                listener.progress((done + (double) loop.roundsDone() / briefing.rounds()) / LogCounts.FOLDS / bags);
            }
            return loop;
        }
    }

    /** Moves the outages that the mixtures aim at until their bounds meet the limits. */
    private Attempt confirm() {
        double[] limits = problem.maxOutages();
        double[] aims = firstAims();
        Attempt best = null;
        boolean moved = true;
        for (int attempts = 0; moved && attempts < AIMING_ATTEMPTS; attempts++) {
            double[] before = aims.clone();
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
            moved = IntStream.range(0, aims.length)
                    .anyMatch(limit -> Math.abs(aims[limit] - before[limit]) > (1 - CLOSE_ENOUGH) / 2 * before[limit]);
        }
        return best == null ? attempt(ScoredPolicies::safest) : best;
    }

    private Attempt attempt(Function<ScoredPolicies, double[]> weighting) {
        List<Mixture> policies = menus.stream()
                .map(fold -> evenly(fold.stream()
                        .map(menu -> menu.mixture(weighting.apply(menu)))
                        .toList()))
                .toList();
        Bounds.OfMix mix = bounds.of(policies);
        return new Attempt(
                evenly(policies),
                mix.estimate(),
                IntStream.range(0, risks.length)
                        .mapToDouble(limit -> mix.upper(limit, risks[limit]))
                        .toArray());
    }

    private static Mixture evenly(List<Mixture> parts) {
        return Mixture.blend(
                parts,
                DoubleStream.generate(() -> 1.0 / parts.size())
                        .limit(parts.size())
                        .toArray());
    }

    private boolean holds(Attempt attempt) {
        return new Score(0, attempt.upper()).keepsLimits(problem);
    }

    /** Where the margin is costly, warns, and returns the slots by action that would make it fair. */
    private Map<Integer, Long> lacking(Attempt chosen) {
        Attempt reachable = attempt(menu -> menu.best(problem.maxOutages()));
        double packets = reachable.estimate().throughput();
        double cost = !holds(chosen) ? 1 : packets > 0 ? 1 - chosen.estimate().throughput() / packets : 0;
        Map<Integer, Long> lacking = new TreeMap<>();
        for (int limit = 0; cost > COSTLY_MARGIN && limit < risks.length; limit++) {
            double margin = (reachable.upper()[limit] - reachable.estimate().outage()[limit])
                    / (Double.MIN_NORMAL + problem.maxOutages()[limit]);
            if (reachable.upper()[limit] > problem.maxOutages()[limit] && problem.maxOutages()[limit] > 0) {
                // A margin of several times the limit comes of records without misses, and shrinks in proportion to the
                // slots.
                new Reliance(log, limit)
                        .slotsToNarrow(
                                reachable.policy(),
                                Math.max(1, margin) * Math.pow(Math.min(cost, margin) / FAIR_MARGIN, 2))
                        .forEach((action, slots) -> lacking.merge(action, slots, Math::max));
            }
        }
        if (cost > COSTLY_MARGIN && holds(chosen)) {
            listener.warning("the margin for confirmation costs " + Numbers.percent(cost) + " of the "
                    + Numbers.brief(packets) + " packets that the log suggests are reachable" + remedy(lacking));
        }
        return lacking;
    }

    private String remedy(Map<Integer, Long> lacking) {
        return lacking.isEmpty()
                ? ""
                : "; it lacks about "
                        + Numbers.count((double) lacking.values().stream()
                                .mapToLong(slots -> slots)
                                .sum()) + " slots of " + lacking.size() + " actions, above all "
                        + lacking.entrySet().stream()
                                .sorted(Map.Entry.<Integer, Long>comparingByValue()
                                        .reversed())
                                .limit(3)
                                .map(need -> Numbers.count((double) need.getValue()) + " of ("
                                        + problem.actions().get(need.getKey()) + ")")
                                .collect(Collectors.joining(", "))
                        + "; 'noma collect --needs RUN' gathers them";
    }

    private Verdict unconfirmed(Attempt safest, Map<Integer, Long> lacking) {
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
                + ", against a limit of " + Numbers.exact(limits[worst]);
        if (estimate >= limits[worst]) {
            return new Verdict(
                    false,
                    safest.policy(),
                    safest.estimate(),
                    safest.upper(),
                    OptionalLong.empty(),
                    advice
                            + "; it lacks enough slots of actions that serve this user more safely, if the scenario has any");
        }
        long needed = Verdict.roughly(Math.min(
                1e17,
                2
                        * log.slots()
                        * Math.pow(
                                (safest.upper()[worst] - estimate) / (limits[worst] - estimate),
                                estimate > 0 ? 2 : 1)));
        return new Verdict(
                false,
                safest.policy(),
                safest.estimate(),
                safest.upper(),
                OptionalLong.of(needed),
                advice + "; a log like this one would need roughly " + Numbers.count((double) needed) + " slots"
                        + remedy(lacking));
    }
}

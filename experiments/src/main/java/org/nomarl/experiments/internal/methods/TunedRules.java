package org.nomarl.experiments.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.function.TriFunction;
import org.apache.commons.lang3.math.NumberUtils;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.experiments.Evaluation;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.LastAttempt;
import org.nomarl.models.internal.ScoreFigures;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.LeastSlackScheduler;
import org.nomarl.solver.Transfer;
import org.nomarl.solver.internal.rules.LinkBudget;
import org.nomarl.solver.internal.rules.SchedulerSettings;
import org.nomarl.solver.internal.rules.Schedulers;

/** The rule-based baselines, each with the grid of hyperparameters that {@link Tuning} searches. */
record TunedRules(Scenario scenario, long episodes, boolean brief, boolean noDropping, long seed) {
    private static final double[] MARGINS_DB = {-15, -12, -9, -6, -3, 0, 3, 6, 9, 13, 18};
    private static final double[] OFFSETS_DB = {-6, -3, 0, 3, 6};
    private static final Hyperparameter UNUSED = Hyperparameter.of(0);
    private static final Hyperparameter WINDOWS = Hyperparameter.of(2, 5, 20, 100);
    private static final double USUAL_TURNS = 1.3;
    private static final double USUAL_POWER_PRICE = 0.6;

    /**
     * Starting points, laid out as in {@link #common}, since good settings lie in separate regions. In order, they
     * trust the expected SNR, let reliable users wait, serve them first at high rates, and discount risky rates.
     */
    private static final List<double[]> STYLES = List.of(
            new double[] {2, 0, 0, 0, 1.01, 4, USUAL_TURNS, USUAL_POWER_PRICE, 0},
            new double[] {0, 0, 0, 1, 0.8, 15, USUAL_TURNS, USUAL_POWER_PRICE, 0},
            new double[] {0, -6, -3, 2.5, 12, 1000, USUAL_TURNS, USUAL_POWER_PRICE, -3},
            new double[] {1, 0, 0, 4, 1.01, 15, USUAL_TURNS, USUAL_POWER_PRICE, 0});

    /** Further starts where there are queues or ages, with an error curve close to that of Rayleigh fading. */
    private static final List<double[]> TRAFFIC_STYLES = List.of(
            new double[] {1, -9, -9, 2.5, 2, 15, USUAL_TURNS, USUAL_POWER_PRICE, 3},
            new double[] {3, -6, -9, 2.5, 3.5, 60, USUAL_TURNS, USUAL_POWER_PRICE, 3},
            new double[] {SizeLimits.SLOTS, -9, -9, 2.5, 6, 15, USUAL_TURNS, USUAL_POWER_PRICE, 3});

    /** Factors on a group's priority, and on how often all status users are updated, as powers of 2. */
    private static final Hyperparameter PRIORITIES = new Hyperparameter(false, -2, -1, -0.5, 0, 0.5, 1, 2);

    private static final Hyperparameter UPDATE_RATES = Hyperparameter.of(-3, -2, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, 5);

    /** The shares of the limits at which debts are run. */
    private static final double[] DEBT_AIMS = {0.9, 0.6};

    private static final int LANES = 256;
    private static final double QUICKLY_SCORED = 12_000;

    /** With queues or ages, a policy reaches most of its states, and each has many successors. */
    private static final double QUICKLY_SCORED_WITH_TRAFFIC = 1_000;

    /** The index of the rule's own hyperparameter in a settings vector. The groups' margin offsets follow it. */
    private static final int OWN = 9;

    /** Up to this many users each get a margin offset. More users are grouped by kind and tercile of mean SNR. */
    private static final int MOST_UNGROUPED = 6;

    private Problem problem() {
        return scenario.problem();
    }

    private Hyperparameter spareSlots() {
        return Hyperparameter.of(-1, 0, 1, 2, 3, 5, 8, 15, problem().slots());
    }

    private Hyperparameter turns() {
        return problem().users().stream().anyMatch(user -> user.minThroughput() > 0)
                ? Hyperparameter.of(0, 0.5, 1, 1.3, 1.6, 2, 2.6, 3.5)
                : UNUSED;
    }

    private Hyperparameter powerPrice() {
        return problem().band().limitsEnergy() ? Hyperparameter.of(0, 0.3, 0.6, 1, 1.4, 1.9, 2.5, 3.5, 6) : UNUSED;
    }

    private int[] groups() {
        int users = scenario.links().size();
        return IntStream.range(0, users)
                .map(user -> users <= MOST_UNGROUPED
                        ? user
                        : 3
                                        * List.of(User.Kind.values())
                                                .indexOf(problem()
                                                        .users()
                                                        .get(user)
                                                        .kind())
                                + (int) (3
                                        * IntStream.range(0, users)
                                                .filter(other -> scenario.meanSnr(other) < scenario.meanSnr(user))
                                                .count()
                                        / users))
                .toArray();
    }

    /**
     * The grids, in the order of a settings vector: spare slots, the reliable and the throughput users' margins (dB),
     * softness (dB), relaxed weight, urgent weight, turns, power price, urgent margin (dB), {@code own}, and one margin
     * offset (dB) for each group of users. With queues or ages, the update rate and each group's priority follow.
     * Status users share the reliable users' margin. {@link SchedulerSettings} defines the terms.
     */
    private List<Hyperparameter> common(Hyperparameter own) {
        List<Hyperparameter> hyperparameters = new ArrayList<>(List.of(
                spareSlots(),
                Hyperparameter.of(MARGINS_DB),
                Hyperparameter.of(MARGINS_DB),
                Hyperparameter.of(0, 1, 1.7, 2.5, 4, 6, 9),
                Hyperparameter.of(0.2, 0.5, 0.8, 1.01, 2, 3.5, 6, 12, 30),
                Hyperparameter.of(0.3, 0.6, 1.5, 4, 15, 60, 1000),
                turns(),
                powerPrice(),
                Hyperparameter.of(-9, -6, -3, 0, 3, 6, 10, 15),
                own));
        // With one user of each kind, the two kinds' margins suffice and the offsets stay at 0.
        boolean apart = problem().processes().size() > 1 || ScoreFigures.fairnessMatters(problem());
        IntStream.rangeClosed(0, NumberUtils.max(groups()))
                .forEach(group -> hyperparameters.add(apart ? new Hyperparameter(false, OFFSETS_DB) : UNUSED));
        if (evolves()) {
            hyperparameters.add(updateRates());
            int[] groups = groups();
            IntStream.rangeClosed(0, NumberUtils.max(groups))
                    .forEach(group -> hyperparameters.add(
                            problem().processes().stream().anyMatch(process -> groups[process.user()] == group)
                                    ? PRIORITIES
                                    : UNUSED));
        }
        return hyperparameters;
    }

    private boolean evolves() {
        return !problem().evolving().isEmpty();
    }

    private Hyperparameter updateRates() {
        return problem().users().stream().anyMatch(User::status) ? UPDATE_RATES : new Hyperparameter(false, 0);
    }

    /**
     * Every one of {@code STYLES} combined with every value of the rule's own hyperparameter. In a large cell, the search's
     * few episodes let noisy outages hide a broken age limit, so status users there start with twice the updates.
     */
    private List<double[]> starts(Hyperparameter own) {
        int count = common(own).size();
        return Stream.concat(STYLES.stream(), evolves() ? TRAFFIC_STYLES.stream() : Stream.empty())
                .flatMap(style -> Arrays.stream(own.values()).mapToObj(value -> {
                    double[] start = Arrays.copyOf(style, count);
                    start[OWN] = value;
                    if (problem().users().size() > MOST_UNGROUPED
                            && problem().users().stream().anyMatch(User::status)) {
                        start[updateRatePlace()] = 1;
                    }
                    return start;
                }))
                .toList();
    }

    private int updateRatePlace() {
        return OWN + 2 + NumberUtils.max(groups());
    }

    private SchedulerSettings settings(double[] set) {
        int[] groups = groups();
        double[] margins = IntStream.range(0, groups.length)
                .mapToDouble(user -> set[problem().processOfUser(user) < 0 ? 2 : 1] + set[OWN + 1 + groups[user]])
                .toArray();
        int updateRate = updateRatePlace();
        double[] priorities = IntStream.range(0, groups.length)
                .mapToDouble(user -> !evolves()
                        ? 0
                        : set[updateRate + 1 + groups[user]]
                                + (problem().users().get(user).status() ? set[updateRate] : 0))
                .map(exponent -> Math.pow(2, exponent))
                .toArray();
        return new SchedulerSettings(margins, set[8], set[3], set[0], set[4], set[5], set[6], set[7], priorities);
    }

    /** With short packets, each exact score would integrate over the fading again. */
    private boolean isQuicklyScored(Problem read) {
        return !scenario.reception().shortPackets()
                && read.observationCount() <= (evolves() ? QUICKLY_SCORED_WITH_TRAFFIC : QUICKLY_SCORED)
                && ExactScorer.applies(scenario, Mixture.of(read, (state, history) -> 0));
    }

    /** Simulated losses and ages need wide margins, so with those the finalists are scored exactly if possible. */
    private Tuning tuning(List<Hyperparameter> hyperparameters, Function<double[], Mixture> policy, boolean exact) {
        return new Tuning(problem(), hyperparameters, scorer(policy, exact), episodes, noDropping, seed)
                .briefIf(brief)
                .withFinalistScorer(scorer(policy, exact || evolves()));
    }

    private Tuning.Scorer scorer(Function<double[], Mixture> policy, boolean exact) {
        if (exact) {
            return (set, count, stream) -> Evaluator.evaluate(scenario, policy.apply(set), count, stream)
                    .estimate();
        }
        // With many users, building the receiver takes longer than a short simulation.
        Environment environment = new NomaEnvironment(scenario);
        return (set, count, stream) -> Evaluator.simulate(
                        environment, Transfer.to(scenario, policy.apply(set)), count, stream)
                .estimate();
    }

    private Mixture tuned(
            Problem read,
            List<Hyperparameter> hyperparameters,
            List<double[]> starts,
            Function<double[], Policy> rule) {
        boolean exact = isQuicklyScored(read);
        Function<double[], Mixture> policy = set -> Mixture.of(read, rule.apply(set));
        return blend(tuning(hyperparameters, policy, exact).run(starts, exact), policy);
    }

    private Mixture blend(Tuning.Mix mix, Function<double[], Mixture> policy) {
        return restricted(Mixture.blend(mix.settings().stream().map(policy).toList(), mix.weights()));
    }

    /** If dropping is forbidden, makes the policy transmit at least once to every reliable user. */
    private Mixture restricted(Mixture policy) {
        return noDropping ? LastAttempt.addTo(policy) : policy;
    }

    private Mixture tuned(Hyperparameter own, Function<double[], Policy> rule) {
        return tuned(problem(), common(own), starts(own), rule);
    }

    /** The solver's safest policy, which it returns when the limits on outage and age are too low to be met. */
    Mixture safest() {
        Scenario fresh = scenario.withProblem(
                problem().withUsers((user, demands) -> demands.status() ? demands.withMaxMeanAge(1) : demands));
        return restricted(new ExactSolver(Solving.withLimitsScaled(fresh, 1e-9))
                .onItsGrid()
                .policy());
    }

    Mixture linkAdaptation() {
        LinkBudget budget = new LinkBudget(scenario);
        return tuned(UNUSED, set -> Schedulers.linkAdaptation(budget, settings(set)));
    }

    Mixture earliestDeadlineFirst() {
        LinkBudget budget = new LinkBudget(scenario);
        return tuned(UNUSED, set -> Schedulers.earliestDeadlineFirst(budget, settings(set)));
    }

    /** Tunes the rule without debts, runs debts from the main setting, and mixes the best of those policies. */
    Mixture largestDebtFirst() {
        LinkBudget budget = new LinkBudget(scenario);
        Hyperparameter byLeadTime = evolves() ? Hyperparameter.of(0, 1) : UNUSED;
        Function<double[], Mixture> debtFree =
                set -> Mixture.of(problem(), Schedulers.largestDebtFirst(budget, settings(set), set[OWN] > 0));
        boolean exact = isQuicklyScored(problem());
        Tuning.Mix mix = tuning(common(byLeadTime), debtFree, exact).run(starts(byLeadTime), exact);
        if (DebtRun.limitsOf(problem()).length == 0) {
            return blend(mix, debtFree);
        }
        double[] main = mix.settings().get(ArrayUtils.indexOf(mix.weights(), NumberUtils.max(mix.weights())));
        SchedulerSettings settings = settings(main);
        Function<double[], Policy> indebted =
                factors -> Schedulers.largestDebtFirst(budget, settings.scaledBy(factors), main[OWN] > 0);
        List<Mixture> candidates = Stream.concat(
                        mix.settings().stream().map(debtFree),
                        Arrays.stream(DEBT_AIMS).mapToObj(aim -> DebtRun.of(scenario, indebted, aim, episodes, seed)))
                .toList();
        Hyperparameter places = Hyperparameter.of(
                IntStream.range(0, candidates.size()).asDoubleStream().toArray());
        Function<double[], Mixture> candidate = set -> candidates.get((int) set[0]);
        return blend(tuning(List.of(places), candidate, exact).runAll(), candidate);
    }

    Mixture maxWeight() {
        LinkBudget budget = new LinkBudget(scenario);
        double[] successes = budget.bestSuccesses();
        return tuned(
                Hyperparameter.of(1, 2, 3, 5, 8, 16),
                set -> Schedulers.maxWeight(budget, settings(set), successes, set[OWN]));
    }

    Mixture roundRobin() {
        LinkBudget budget = new LinkBudget(scenario);
        int width = problem().actions().superposedUsers();
        return tuned(
                Hyperparameter.of(
                        IntStream.rangeClosed(1, width).asDoubleStream().toArray()),
                set -> Schedulers.roundRobin(budget, settings(set), (int) set[OWN]));
    }

    Mixture nearFar() {
        List<List<Double>> shares = Schedulers.pairShares(problem());
        if (shares.isEmpty()) {
            throw new InvalidInputException("near-far pairing needs a power split that gives two users a share each");
        }
        int[] tried = IntStream.range(0, 12)
                .map(at -> (shares.size() - 1) * at / 11)
                .distinct()
                .toArray();
        Map<Double, LinkBudget> budgets = new ConcurrentHashMap<>();
        return tuned(
                Hyperparameter.of(Arrays.stream(tried).asDoubleStream().toArray()),
                set -> Schedulers.nearFar(
                        budgets.computeIfAbsent(
                                set[OWN], place -> Schedulers.withFixedShares(scenario, shares.get(place.intValue()))),
                        settings(set)));
    }

    Mixture heuristic() {
        LeastSlackScheduler plain = new LeastSlackScheduler(scenario);
        return tuned(
                problem().withFeatures(List.of()),
                List.of(
                        spareSlots(),
                        Hyperparameter.of(1, 2, 4, 8, 16, 40),
                        Hyperparameter.of(0, 0.3, 0.55, 0.75, 0.9, 0.97, 1),
                        Hyperparameter.of(0, 1, 2, 4, 8, problem().slots()),
                        turns(),
                        powerPrice(),
                        updateRates()),
                List.of(new double[] {1, 1, 0.75, problem().slots(), USUAL_TURNS, USUAL_POWER_PRICE, 0}),
                set -> plain.with(new LeastSlackScheduler.Settings(
                        set[0], set[1], set[2], set[3], set[4], set[5], Math.pow(2, set[6]))));
    }

    Evaluation proportionalFair() {
        LinkBudget budget = new LinkBudget(scenario);
        Environment environment = new NomaEnvironment(scenario);
        TriFunction<double[], Long, Long, Tally> play = (set, count, stream) -> new Episodes(
                        environment, History.none(), LANES, Seeds.derive(stream, 0, 0, 0, 1))
                .play(count, Schedulers.proportionalFair(budget, settings(set), set[OWN]));
        Tuning.Mix mix = new Tuning(
                        problem(),
                        common(WINDOWS),
                        (set, count, stream) -> play.apply(set, count, stream).estimate(0.025),
                        episodes,
                        noDropping,
                        seed)
                .briefIf(brief)
                .run(starts(WINDOWS), false);
        Tally all = new Tally(problem());
        IntStream.range(0, mix.weights().length)
                .forEach(at -> all.add(play.apply(
                        mix.settings().get(at),
                        (long) Math.ceil(episodes * mix.weights()[at]),
                        Seeds.derive(seed, 3, at))));
        return new Evaluation(false, all.estimate(0.025));
    }

    /** For correlated fading, mixes policies that are greedy for i.i.d. fading at several scales of multipliers. */
    Mixture withoutReports() {
        ExactSolver solver = new ExactSolver(scenario.withReports(null));
        double[] multipliers = solver.onItsGrid().multipliers();
        Map<Double, Mixture> byScale = new HashMap<>();
        Function<double[], Mixture> greedy = set -> byScale.computeIfAbsent(
                set[0],
                factor -> solver.policyAt(IntStream.range(0, multipliers.length)
                        .mapToDouble(
                                at -> problem().limits().get(at).isStated() ? factor * Math.max(1, multipliers[at]) : 0)
                        .toArray()));
        return blend(
                tuning(List.of(Hyperparameter.of(0.5, 1, 1.5, 2.5, 4, 8, 20, 100, 1000)), greedy, true)
                        .runAll(),
                greedy);
    }
}

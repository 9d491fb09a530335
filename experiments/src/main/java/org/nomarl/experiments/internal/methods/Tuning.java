package org.nomarl.experiments.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.CostProfile;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.planning.internal.mixing.Finalists;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/** Tunes a rule on the true channel by evolutionary search, and mixes the best settings within the limits. */
final class Tuning {
    /** Rescores the best {@code kept} settings, then tries {@code changes} mutations, on a share of the episodes. */
    private record Stage(int kept, int changes, double episodeShare) {}

    /** After {@code drawn} random settings, each new setting is a mutation of one of the best {@code parents}. */
    private record Effort(int drawn, int parents, List<Stage> stages) {}

    private static final Effort SIMULATED = new Effort(
            40, 8, List.of(new Stage(0, 160, 1 / 500.0), new Stage(24, 72, 1 / 150.0), new Stage(12, 24, 1 / 40.0)));

    /** For a budget that would not give the usual number of settings a few episodes each. */
    private static final Effort BRIEF =
            new Effort(8, 4, List.of(new Stage(0, 32, 1 / 150.0), new Stage(6, 8, 1 / 40.0)));

    /** Exact scores need no rescoring on more episodes, so the time goes into one wider stage. */
    private static final Effort EXACT = new Effort(200, 16, List.of(new Stage(0, 800, 0)));

    /** The probability that a mutation begins with a uniform crossover with a second parent. */
    private static final double CROSSOVER_RATE = 0.3;

    /** Members of the best mixture with more weight are always parents. Minor ones would crowd out all others. */
    private static final double LEAST_PARENT_WEIGHT = 0.2;

    private static final double[] FINALISTS_SHARES = {0.4, 0.8};

    /** Factors on the limits, as {@code [round][factor]}. The best mixture at each factor supplies finalists. */
    private static final double[][] LIMIT_FACTORS = {{1, 0.8, 1.25, 0.4, 0.1}, {1.15, 0.85}};

    /** One half-width is too little: selection favours lucky finalists, and the final score is noisy too. */
    private static final double MARGIN_HALF_WIDTHS = 1.4;

    /** A mixture of settings, each of which is a vector {@code [hyperparameter]}, with one weight for each. */
    record Mix(List<double[]> settings, double[] weights) {}

    /** Scores a settings vector, either exactly or on {@code episodes} episodes drawn from {@code seed}. */
    interface Scorer {
        Estimate score(double[] settings, long episodes, long seed);
    }

    private final Problem problem;
    private final List<Hyperparameter> hyperparameters;
    private final Scorer scorer;
    private final long episodes;
    private final boolean noDropping;
    private final long seed;
    private Scorer finalistScorer;
    private Effort simulated = SIMULATED;
    private Stage stage = SIMULATED.stages().get(0);
    // The current stage's scores, keyed by each hyperparameter's index in its grid.
    private final Map<List<Integer>, Score> tried = new LinkedHashMap<>();

    Tuning(
            Problem problem,
            List<Hyperparameter> hyperparameters,
            Scorer scorer,
            long episodes,
            boolean noDropping,
            long seed) {
        this.noDropping = noDropping;
        this.problem = problem;
        this.hyperparameters = hyperparameters;
        this.scorer = scorer;
        this.episodes = episodes;
        this.seed = seed;
        finalistScorer = scorer;
    }

    /** Scores the finalists in another way than the search, which may be too slow for hundreds of settings. */
    Tuning withFinalistScorer(Scorer other) {
        finalistScorer = other;
        return this;
    }

    Tuning briefIf(boolean brief) {
        simulated = brief ? BRIEF : SIMULATED;
        return this;
    }

    private double[] settings(List<Integer> places) {
        return IntStream.range(0, hyperparameters.size())
                .mapToDouble(at -> hyperparameters.get(at).values()[places.get(at)])
                .toArray();
    }

    private Score score(List<Integer> places) {
        return tried.computeIfAbsent(
                places,
                unused -> scorer.score(
                                settings(places),
                                Math.max(20, (long) (stage.episodeShare() * episodes)),
                                Seeds.derive(seed, 1))
                        .score());
    }

    /** Searches from {@code starts}, each a vector {@code [hyperparameter]}, and returns the best mixture. */
    Mix run(List<double[]> starts, boolean exact) {
        UniformRandomProvider random = Seeds.stream(seed, 4);
        Effort effort = exact ? EXACT : simulated;
        stage = effort.stages().get(0);
        List<List<Integer>> first = starts.stream().map(this::places).toList();
        first.forEach(this::score);
        for (int draw = 0; draw < effort.drawn(); draw++) {
            score(IntStream.range(0, hyperparameters.size())
                    .mapToObj(at -> hyperparameters.get(at).drawn()
                            ? random.nextInt(hyperparameters.get(at).values().length)
                            : first.get(0).get(at))
                    .toList());
        }
        for (Stage next : effort.stages()) {
            if (!next.equals(stage)) {
                List<List<Integer>> kept = best(next.kept());
                stage = next;
                tried.clear();
                kept.forEach(this::score);
            }
            for (int done = 0; done < stage.changes(); done += effort.parents()) {
                List<List<Integer>> parents = best(effort.parents());
                parents.forEach(parent -> score(mutated(parent, parents.get(random.nextInt(parents.size())), random)));
            }
        }
        return mixed();
    }

    private List<Integer> places(double[] settings) {
        return IntStream.range(0, hyperparameters.size())
                .mapToObj(at -> hyperparameters.get(at).placeOf(settings[at]))
                .toList();
    }

    /** Sometimes crosses the parent with {@code other}, then moves random hyperparameters one or two grid steps. */
    private List<Integer> mutated(List<Integer> parent, List<Integer> other, UniformRandomProvider random) {
        int[] free = IntStream.range(0, hyperparameters.size())
                .filter(at -> hyperparameters.get(at).values().length > 1)
                .toArray();
        List<Integer> places = new ArrayList<>(parent);
        if (random.nextDouble() < CROSSOVER_RATE) {
            Arrays.stream(free)
                    .filter(parameter -> random.nextBoolean())
                    .forEach(parameter -> places.set(parameter, other.get(parameter)));
        }
        for (int moves = 0; moves < 8 && (tried.containsKey(places) || random.nextBoolean()); moves++) {
            int parameter = free[random.nextInt(free.length)];
            int step = (random.nextBoolean() ? 1 : -1) * (random.nextInt(4) == 0 ? 2 : 1);
            places.set(
                    parameter,
                    Math.max(
                            0,
                            Math.min(
                                    hyperparameters.get(parameter).values().length - 1, places.get(parameter) + step)));
        }
        return places;
    }

    /** Scores every value of the first hyperparameter, which must be the only one, and returns the best mixture. */
    Mix runAll() {
        stage = SIMULATED.stages().get(SIMULATED.stages().size() - 1);
        IntStream.range(0, hyperparameters.get(0).values().length).forEach(place -> score(List.of(place)));
        return mixed();
    }

    private List<List<Integer>> best(int count) {
        forgetThoseThatDrop();
        List<List<Integer>> all = List.copyOf(tried.keySet());
        return Finalists.select(
                        List.copyOf(tried.values()),
                        problem.limitBounds(),
                        count,
                        LEAST_PARENT_WEIGHT,
                        UnaryOperator.identity())
                .stream()
                .map(all::get)
                .toList();
    }

    /** Each round keeps the settings that a mixture near the limits uses, and rescores them on fresh episodes. */
    private Mix mixed() {
        forgetThoseThatDrop();
        List<double[]> settings = tried.keySet().stream().map(this::settings).toList();
        List<Score> scores = List.copyOf(tried.values());
        for (int round = 0; round < LIMIT_FACTORS.length; round++) {
            double[] uses = new double[scores.size()];
            for (double aim : LIMIT_FACTORS[round]) {
                double[] weights = MixtureProgram.solve(
                                scores,
                                problem.limits().stream()
                                        .mapToDouble(limit -> limit.bound() * aimFor(limit, aim))
                                        .toArray())
                        .weights();
                Arrays.setAll(uses, at -> uses[at] + weights[at]);
            }
            int[] kept = IntStream.range(0, uses.length)
                    .filter(at -> uses[at] > 0.01)
                    .toArray();
            settings = Arrays.stream(kept).mapToObj(settings::get).toList();
            scores = withMargins(
                    settings, (long) (FINALISTS_SHARES[round] * episodes) / kept.length, Seeds.derive(seed, 2, round));
        }
        return new Mix(
                settings, MixtureProgram.solve(scores, problem.limitBounds()).weights());
    }

    /** The factor on a limit when rare ones get {@code aim}. Ages are measured more precisely, and the rest far more. */
    static double aimFor(Limit limit, double aim) {
        CostProfile profile = limit.profile();
        return profile.rare() ? aim : 1 + (aim - 1) / (profile.chargedByProcess() ? 4 : 20);
    }

    /** Scores each setting on fresh episodes and raises its costs by {@code MARGIN_HALF_WIDTHS} of their intervals. */
    private List<Score> withMargins(List<double[]> settings, long count, long stream) {
        return IntStream.range(0, settings.size())
                .mapToObj(at -> withMargins(
                        finalistScorer.score(settings.get(at), Math.max(20, count), Seeds.derive(stream, at))))
                .toList();
    }

    private static Score withMargins(Estimate estimate) {
        double[] costs = estimate.score().costs().clone();
        Arrays.setAll(
                costs,
                at -> costs[at] + MARGIN_HALF_WIDTHS * (estimate.costIntervals().get(at)[1] - costs[at]));
        return new Score(estimate.score().objective(), costs);
    }

    private void forgetThoseThatDrop() {
        if (noDropping) {
            tried.keySet().retainAll(Set.copyOf(Dropping.admitted(problem, List.copyOf(tried.keySet()), this::score)));
        }
    }
}

package org.nomarl.experiments.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/** Sets a rule's knobs by scoring it on the true channel, as its advocates would, and mixes the best settings within the limits. */
final class Tuning {
    /** The search has stages: each keeps the best settings of the last, and changes them so often, on this share of a score's episodes each. */
    private record Stage(int kept, int changes, double episodeShare) {}

    private static final List<Stage> STAGES = List.of(
            new Stage(Integer.MAX_VALUE, 80, 1 / 500.0), new Stage(20, 60, 1 / 150.0), new Stage(10, 20, 1 / 50.0));

    /** So many settings are drawn at random, and the others are small changes to one of so many of the best. */
    private static final int DRAWN = 80;

    private static final int PARENTS = 5;
    private static final int GENERATION = 10;
    private static final double[] PRICE_FACTORS = {1, 0.5, 2};

    private static final double[] FINALISTS_SHARES = {0.4, 0.8};

    /** By round, the finalists are those that mix best for these multiples of the limits. */
    private static final double[][] AIMS = {{1, 0.8, 1.25, 0.4, 0.1}, {1.15, 0.85}};

    /** Settings with their weights. */
    record Mix(List<double[]> settings, double[] weights) {}

    /** Scores settings over so many episodes from a seed, or exactly. */
    interface Scorer {
        Estimate score(double[] settings, long episodes, long seed);
    }

    private final Problem problem;
    private final List<Knob> knobs;
    private final Scorer scorer;
    private final long episodes;
    private final long seed;
    private Stage stage = STAGES.get(0);
    private final Map<List<Integer>, Score> tried = new LinkedHashMap<>();

    Tuning(Problem problem, List<Knob> knobs, Scorer scorer, long episodes, long seed) {
        this.problem = problem;
        this.knobs = knobs;
        this.scorer = scorer;
        this.episodes = episodes;
        this.seed = seed;
    }

    private double[] settings(List<Integer> places) {
        return IntStream.range(0, knobs.size())
                .mapToDouble(at -> knobs.get(at).values()[places.get(at)])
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

    Mix run() {
        UniformRandomProvider random = Seeds.stream(seed, 4);
        List<Integer> free = IntStream.range(0, knobs.size())
                .filter(at -> knobs.get(at).values().length > 1)
                .boxed()
                .toList();
        score(knobs.stream().map(Knob::first).toList());
        for (int draw = 0; draw < DRAWN; draw++) {
            score(knobs.stream()
                    .map(knob -> knob.drawn() ? random.nextInt(knob.values().length) : knob.first())
                    .toList());
        }
        for (Stage next : STAGES) {
            if (!next.equals(stage)) {
                List<List<Integer>> kept = best(next.kept());
                stage = next;
                tried.clear();
                kept.forEach(this::score);
            }
            for (int done = 0; done < stage.changes(); done += GENERATION) {
                List<List<Integer>> parents = best(PARENTS);
                for (int child = 0; child < GENERATION; child++) {
                    List<Integer> places = new ArrayList<>(parents.get(child % parents.size()));
                    for (int moves = 0; moves < 8 && (tried.containsKey(places) || random.nextBoolean()); moves++) {
                        int knob = free.get(random.nextInt(free.size()));
                        places.set(
                                knob,
                                Math.max(
                                        0,
                                        Math.min(
                                                knobs.get(knob).values().length - 1,
                                                places.get(knob) + random.nextInt(-2, 3))));
                    }
                    score(places);
                }
            }
        }
        return mixed();
    }

    /** For one knob with few values. */
    Mix runAll() {
        stage = STAGES.get(STAGES.size() - 1);
        IntStream.range(0, knobs.get(0).values().length).forEach(place -> score(List.of(place)));
        return mixed();
    }

    /**
     * All are scored on the same episodes. Those of the best mixture come first, and then the best at its prices, halved and doubled in turn,
     * since a few outages set them. Without any mixture within the limits, those that pass them least come first.
     */
    private List<List<Integer>> best(int count) {
        double[] aims = problem.limitBounds();
        List<List<Integer>> all = List.copyOf(tried.keySet());
        MixtureProgram.Weighting mix = MixtureProgram.solve(List.copyOf(tried.values()), aims);
        Set<List<Integer>> best = IntStream.range(0, all.size())
                .filter(at -> mix.weights()[at] > 0.2)
                .mapToObj(all::get)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        for (int turn = 0; best.size() < Math.min(count, all.size()); turn++) {
            double[] prices = MathArrays.scale(PRICE_FACTORS[turn % PRICE_FACTORS.length], mix.multipliers());
            ToDoubleFunction<Score> worth = score -> mix.feasible()
                    ? score.lagrangian(problem, prices)
                    : 1e-6 * score.throughput()
                            - IntStream.range(0, aims.length)
                                    .mapToDouble(at ->
                                            Math.log(Math.max(1, score.costs()[at] / (aims[at] + Double.MIN_NORMAL))))
                                    .sum();
            best.add(all.stream()
                    .filter(places -> !best.contains(places))
                    .max(Comparator.comparingDouble(places -> worth.applyAsDouble(score(places))))
                    .orElseThrow());
        }
        return List.copyOf(best);
    }

    /** The finalists are measured twice more, and the second time only those that the first leaves in doubt. */
    private Mix mixed() {
        List<double[]> settings = tried.keySet().stream().map(this::settings).toList();
        List<Score> scores = List.copyOf(tried.values());
        for (int round = 0; round < AIMS.length; round++) {
            double[] uses = new double[scores.size()];
            for (double aim : AIMS[round]) {
                double[] weights = MixtureProgram.solve(
                                scores,
                                problem.limits().stream()
                                        .mapToDouble(limit ->
                                                limit.bound() * (limit.countsEvents() ? aim : 1 + (aim - 1) / 20))
                                        .toArray())
                        .weights();
                Arrays.setAll(uses, at -> uses[at] + weights[at]);
            }
            int[] kept = IntStream.range(0, uses.length)
                    .filter(at -> uses[at] > 0.01)
                    .toArray();
            settings = Arrays.stream(kept).mapToObj(settings::get).toList();
            scores = atUpperEnds(
                    settings, (long) (FINALISTS_SHARES[round] * episodes) / kept.length, Seeds.derive(seed, 2, round));
        }
        return new Mix(
                settings, MixtureProgram.solve(scores, problem.limitBounds()).weights());
    }

    /** Simulated costs count at the upper ends of their intervals, on other episodes than those of the search or the final score. */
    private List<Score> atUpperEnds(List<double[]> settings, long count, long stream) {
        return IntStream.range(0, settings.size())
                .mapToObj(at -> scorer.score(settings.get(at), Math.max(20, count), Seeds.derive(stream, at)))
                .map(estimate -> new Score(
                        estimate.score().throughput(),
                        estimate.costIntervals().stream()
                                .mapToDouble(ends -> ends[1])
                                .toArray()))
                .toList();
    }
}

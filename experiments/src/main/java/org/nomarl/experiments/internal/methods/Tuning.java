package org.nomarl.experiments.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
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
    private static final int MOST_TRIED = 240;

/** So many settings are drawn at random, and the others are small changes to one of so many of the best. */
private static final int DRAWN = 60;

private static final int PARENTS = 5;
private static final int GENERATION = 10;

    /** In all, the search plays this share of the episodes of a score, and the finalists as many again. */
    private static final double SEARCH_SHARE = 0.5;

    /** The finalists are those that mix best for these multiples of the limits. */
    private static final double[] AIMS = {1, 0.8, 1.25, 0.4, 0.1};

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
    private final Map<List<Integer>, Score> tried = new LinkedHashMap<>();

    Tuning(Problem problem, List<Knob> knobs, Scorer scorer, long episodes, long seed) {
        this.problem = problem;
        this.knobs = knobs;
        this.scorer = scorer;
        this.episodes = (long) (SEARCH_SHARE * episodes);
        this.seed = seed;
    }

    private double[] settings(List<Integer> places) {
        return IntStream.range(0, knobs.size()).mapToDouble(at -> knobs.get(at).values()[places.get(at)]).toArray();
    }

    private Score score(List<Integer> places) {
        return tried.computeIfAbsent(places, unused -> scorer.score(settings(places), Math.max(20, episodes / MOST_TRIED), Seeds.derive(seed, 1)).score());
    }

Mix run() {
UniformRandomProvider random = Seeds.stream(seed, 4);
List<Integer> free = IntStream.range(0, knobs.size()).filter(at -> knobs.get(at).values().length > 1).boxed().toList();
score(knobs.stream().map(Knob::first).toList());
for (int draw = 0; draw < DRAWN; draw++) { score(knobs.stream().map(knob -> knob.drawn() ? random.nextInt(knob.values().length) : knob.first()).toList()); }
for (int done = DRAWN; done < MOST_TRIED; done += GENERATION) {
ToDoubleFunction<Score> worth = worth();
List<List<Integer>> parents = tried.keySet().stream().sorted(Comparator.comparingDouble(places -> -worth.applyAsDouble(score(places)))).limit(PARENTS).toList();
for (int child = 0; child < GENERATION; child++) {
List<Integer> places = new ArrayList<>(parents.get(child % parents.size()));
for (int moves = 0; moves < 8 && (tried.containsKey(places) || random.nextBoolean()); moves++) {
int knob = free.get(random.nextInt(free.size()));
places.set(knob, Math.max(0, Math.min(knobs.get(knob).values().length - 1, places.get(knob) + random.nextInt(-2, 3))));
}
score(places);
} }
return mixed();
}

    /** For one knob with few values. */
Mix runAll() { IntStream.range(0, knobs.get(0).values().length).forEach(place -> score(List.of(place)));
return mixed(); }



    /** All are scored on the same episodes, and ranked at the prices of their best mixture or, without one, by how far they pass the limits. */
private ToDoubleFunction<Score> worth() {
        double[] aims = MathArrays.scale(0.9, problem.limitBounds());
        Arrays.setAll(aims, at -> problem.limits().get(at).countsEvents() ? aims[at] : problem.limitBounds()[at]);
        MixtureProgram.Weighting mix = MixtureProgram.solve(List.copyOf(tried.values()), aims);
        return score -> mix.feasible()
                ? score.lagrangian(problem, mix.multipliers())
                : 1e-6 * score.throughput() - IntStream.range(0, aims.length).mapToDouble(at -> Math.log(Math.max(1, score.costs()[at] / (aims[at] + Double.MIN_NORMAL)))).sum();
    }

    /** Simulated costs count at the upper ends of their intervals, on other episodes than those of the search or the final score. */
    private Mix mixed() {
        List<List<Integer>> all = List.copyOf(tried.keySet());
        List<double[]> finalists = Arrays.stream(AIMS).boxed().flatMap(aim -> {
            double[] weights = MixtureProgram.solve(List.copyOf(tried.values()), problem.limits().stream().mapToDouble(limit -> limit.bound() * (limit.countsEvents() ? aim : 1 + (aim - 1) / 20)).toArray()).weights();
            return IntStream.range(0, weights.length).filter(at -> weights[at] > 0.01).boxed();
        }).distinct().map(at -> settings(all.get(at))).toList();
        List<Score> scores = finalists.stream().map(settings -> scorer.score(settings, Math.max(20, episodes / finalists.size()), Seeds.derive(seed, 2)))
                .map(estimate -> new Score(estimate.score().throughput(), estimate.costIntervals().stream().mapToDouble(ends -> ends[1]).toArray())).toList();
        return new Mix(finalists, MixtureProgram.solve(scores, problem.limitBounds()).weights());
    }
}

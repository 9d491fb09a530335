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
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Estimate;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Dropping;
import org.nomarl.planning.internal.mixing.Finalists;
import org.nomarl.planning.internal.mixing.MixtureProgram;

/** Sets a rule's knobs by scoring it on the true channel, as its advocates would, and mixes the best settings within the limits. */
final class Tuning {
    /** A stage keeps the best settings of the last, and changes them so often, on this share of a score's episodes each. */
    private record Stage(int kept, int changes, double episodeShare) {}

    /** So many settings are drawn at random, and the others are changes to one of so many of the best. */
    private record Effort(int drawn, int parents, List<Stage> stages) {}

    private static final Effort SIMULATED = new Effort(
            40, 8, List.of(new Stage(0, 160, 1 / 500.0), new Stage(24, 72, 1 / 150.0), new Stage(12, 24, 1 / 40.0)));

    /** Exact scores have no noise to wait out, so that time goes into a wider search. */
    private static final Effort EXACT = new Effort(200, 16, List.of(new Stage(0, 800, 0)));

    /** The share of the changes that take knobs from a second parent. */
    private static final double CROSSED = 0.3;

    /** With many limits, the best mixture has many minor members, which would leave no room for other parents. */
    private static final double LEAST_PARENT_WEIGHT = 0.2;

    private static final double[] FINALISTS_SHARES = {0.4, 0.8};

    /** By round, the finalists are those that mix best for these multiples of the limits. */
    private static final double[][] AIMS = {{1, 0.8, 1.25, 0.4, 0.1}, {1.15, 0.85}};

    /** In half-widths of an interval. The luckiest finalist wins and the final score has noise of its own, so one is too few. */
    private static final double MARGINS = 1.4;

    /** Settings with their weights. */
    record Mix(List<double[]> settings, double[] weights) {}

    /** Scores settings over so many episodes from a seed, or exactly. */
    interface Scorer {
        Estimate score(double[] settings, long episodes, long seed);
    }

    private final Problem problem;
    private final List<Hyperparameter> hyperparameters;
    private final Scorer scorer;
    private final long episodes;
    private final boolean noDropping;
    private final long seed;
    private Stage stage = SIMULATED.stages().get(0);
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

    /** Each start has a value for every knob. */
    Mix run(List<double[]> starts, boolean exact) {
        UniformRandomProvider random = Seeds.stream(seed, 4);
        Effort effort = exact ? EXACT : SIMULATED;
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
                parents.forEach(parent -> score(changed(parent, parents.get(random.nextInt(parents.size())), random)));
            }
        }
        return mixed();
    }

    private List<Integer> places(double[] settings) {
        return IntStream.range(0, hyperparameters.size())
                .mapToObj(at -> hyperparameters.get(at).placeOf(settings[at]))
                .toList();
    }

    /** Takes some knobs from the other now and then, and moves some a step or two. */
    private List<Integer> changed(List<Integer> parent, List<Integer> other, UniformRandomProvider random) {
        int[] free = IntStream.range(0, hyperparameters.size())
                .filter(at -> hyperparameters.get(at).values().length > 1)
                .toArray();
        List<Integer> places = new ArrayList<>(parent);
        if (random.nextDouble() < CROSSED) {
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

    /** For one knob with few values. */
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

    /** The finalists are measured twice more, and the second time only those that the first leaves in doubt. */
    private Mix mixed() {
        forgetThoseThatDrop();
        List<double[]> settings = tried.keySet().stream().map(this::settings).toList();
        List<Score> scores = List.copyOf(tried.values());
        for (int round = 0; round < AIMS.length; round++) {
            double[] uses = new double[scores.size()];
            for (double aim : AIMS[round]) {
                double[] weights = MixtureProgram.solve(
                                scores,
                                problem.limits().stream()
                                        .mapToDouble(limit ->
                                                limit.bound() * (limit.profile().rare() ? aim : 1 + (aim - 1) / 20))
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

    /** Simulated costs count with a margin, on other episodes than those of the search or the final score. */
    private List<Score> withMargins(List<double[]> settings, long count, long stream) {
        return IntStream.range(0, settings.size())
                .mapToObj(at ->
                        withMargins(scorer.score(settings.get(at), Math.max(20, count), Seeds.derive(stream, at))))
                .toList();
    }

    private static Score withMargins(Estimate estimate) {
        double[] costs = estimate.score().costs().clone();
        Arrays.setAll(
                costs, at -> costs[at] + MARGINS * (estimate.costIntervals().get(at)[1] - costs[at]));
        return new Score(estimate.score().objective(), costs);
    }

    private void forgetThoseThatDrop() {
        if (noDropping) {
            tried.keySet().retainAll(Set.copyOf(Dropping.admitted(problem, List.copyOf(tried.keySet()), this::score)));
        }
    }
}

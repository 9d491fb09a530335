package org.nomarl.agents.internal.offline;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.EmpiricalModel;
import org.nomarl.agents.internal.modelbased.Leaning;
import org.nomarl.agents.internal.modelbased.Weighting;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.pass.ForwardPass;
import org.nomarl.planning.internal.pass.Sensitivity;

/**
 * Bayesian bounds for a log with reports. Error probabilities, transitions between reports and first reports are drawn
 * from their posterior, and a gamma distribution is fitted to the resulting scores.
 */
final class PosteriorBounds implements Bounds {
    private static final int DRAWS = 160;

    /** A policy's point estimate, its score under each posterior sample, and the actions that it plays. */
    private record Scored(Score plain, List<Score> drawn, BitSet actions) {}

    private final Problem problem;
    private final List<AckModel> estimates;
    private final List<List<AckModel>> draws;
    private final List<Map<Policy, Scored>> known;

    /** Takes the side that the prior favours. Its bias adds up over many counts, so each end needs its own. */
    PosteriorBounds(Problem problem, List<AckCounts> samples, Leaning prior) {
        this.problem = problem;
        estimates = samples.stream()
                .map(sample -> EmpiricalModel.plain(sample).model())
                .toList();
        UniformRandomProvider random = Seeds.stream(0, Streams.FOLD);
        // The prior is split between the samples, because its bias would otherwise add up over them.
        draws = samples.stream()
                .map(sample -> Stream.generate(() -> new EmpiricalModel(
                                        sample,
                                        prior == Leaning.NONE
                                                ? Weighting.drawn(Weighting.PRIOR / samples.size(), 1, random)
                                                : Weighting.drawn(
                                                        prior == Leaning.WORST ? Weighting.PRIOR : 0,
                                                        prior == Leaning.BEST ? Weighting.PRIOR : 0,
                                                        1,
                                                        false,
                                                        random))
                                .model())
                        .limit(DRAWS / Math.min(2, samples.size()))
                        .toList())
                .toList();
        known = Stream.<Map<Policy, Scored>>generate(HashMap::new)
                .limit(samples.size())
                .toList();
    }

    private Scored scored(int sample, Policy policy) {
        return known.get(sample).computeIfAbsent(policy, unused -> {
            BitSet actions = new BitSet();
            ForwardPass pass = new ForwardPass(policy, ForwardPass.EVERY_STATE);
            return new Scored(
                    pass.score(
                            estimates.get(sample),
                            (state, action, probability) ->
                                    Arrays.stream(action.numbers()).forEach(actions::set)),
                    draws.get(sample).stream().map(pass::score).toList(),
                    actions);
        });
    }

    @Override
    public OfMix of(List<Mixture> policies) {
        List<List<Scored>> parts = IntStream.range(0, policies.size())
                .mapToObj(sample -> policies.get(sample).components().stream()
                        .map(part -> scored(sample, part.policy()))
                        .toList())
                .toList();
        double[] even = DoubleStream.generate(() -> 1.0 / policies.size())
                .limit(policies.size())
                .toArray();
        BiFunction<Integer, Function<Scored, Score>, Score> ofSample = (sample, score) -> Score.mix(
                parts.get(sample).stream().map(score).toList(),
                policies.get(sample).weights());
        return new OfMix() {
            @Override
            public Score estimate() {
                return Score.mix(
                        IntStream.range(0, even.length)
                                .mapToObj(sample -> ofSample.apply(sample, Scored::plain))
                                .toList(),
                        even);
            }

            @Override
            public double upper(int measure, double risk) {
                return quantile(measure, 1 - risk);
            }

            @Override
            public double lower(int measure, double risk) {
                return quantile(measure, risk);
            }

            private double quantile(int measure, double share) {
                double mean = 0;
                double variance = 0;
                for (int sample = 0; sample < even.length; sample++) {
                    int own = sample;
                    double[] values = IntStream.range(0, draws.get(own).size())
                            .mapToObj(draw ->
                                    ofSample.apply(own, scored -> scored.drawn().get(draw)))
                            .mapToDouble(score -> even[own]
                                    * (measure == Sensitivity.THROUGHPUT ? score.objective() : score.costs()[measure]))
                            .toArray();
                    mean += StatUtils.mean(values);
                    variance += StatUtils.variance(values);
                }

                return measure == Sensitivity.THROUGHPUT
                        ? Quantiles.of(problem.objective(), mean, variance, share)
                        : problem.limits().get(measure).isVoid() ? 0 : Math.min(1, Quantiles.of(mean, variance, share));
            }

            @Override
            public int[] actions() {
                return parts.stream()
                        .flatMap(List::stream)
                        .flatMapToInt(scored -> scored.actions().stream())
                        .distinct()
                        .sorted()
                        .toArray();
            }
        };
    }
}

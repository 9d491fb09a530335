package org.nomarl.agents;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.nomarl.agents.internal.confirmation.Measurer;
import org.nomarl.agents.internal.confirmation.ScoredPolicies;
import org.nomarl.agents.internal.confirmation.StagedTrials;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Tally;

class TightLimitsTest {
    private static Scenario road(double gain, User... users) {
        Scenario road = Scenarios.example("road");
        return road.withProblem(
                        new Problem(10, List.of(users), 2, road.problem().powerSplits()))
                .withGains(gain, gain);
    }

    @Test
    void rareMissesAreToldApart() {
        Scenario tight = road(1e-4, User.reliable(20, 0.001, List.of(0, 1, 2)), User.throughput(List.of(0, 1, 2)));
        List<TrainingResult> results = IntStream.rangeClosed(201, 209)
                .mapToObj(seed -> Trials.train(tight, "q-learning", "seed", seed))
                .toList();

        assertThat(results).filteredOn(TrainingResult::confirmed).hasSizeGreaterThanOrEqualTo(8);
        assertThat(results.stream()
                        .mapToDouble(
                                result -> Trials.exactly(tight, result.policy()).throughput() / 11.159843)
                        .sorted()
                        .toArray()[2])
                .isGreaterThan(0.85);
    }

    /** The second policy is the best and keeps the limit, but had bad luck before the trial. */
    @Test
    void aDoubtfulCandidateGetsItsTurn() {
        Problem problem = Trials.PAPER.problem().withMaxOutages(0.001);
        double[] outages = {0.0009, 0.0003, 0.0001};
        List<Mixture> policies = constantPolicies(problem, 3);
        List<Score> estimates = List.of(score(10, 0.0006), score(11, 0.0012), score(0, 0.0001));
        List<List<Score>> redrawn = List.of(
                List.of(score(10, 0.0005), score(10, 0.0007)),
                List.of(score(11, 0.0007), score(11, 0.0017)),
                List.of(score(0, 0.00008), score(0, 0.00012)));
        ToDoubleFunction<ScoredPolicies> weightOfSecond = candidates -> IntStream.range(0, 20)
                .mapToObj(seed -> new StagedTrials(
                                candidates,
                                drawing(policies, outages, new Random(seed)),
                                new StagedTrials.Terms(50_000, 0.01, true),
                                Optional.empty())
                        .run(false, 1, 0))
                .flatMap(verdict -> verdict.policy().components().stream())
                .filter(component -> component.policy().action(problem.initialState(), 0) == 1)
                .mapToDouble(component -> component.weight() / 20)
                .sum();

        assertThat(weightOfSecond.applyAsDouble(new ScoredPolicies(policies, estimates, redrawn)))
                .isGreaterThan(0.7);
        assertThat(weightOfSecond.applyAsDouble(new ScoredPolicies(policies, estimates)))
                .isLessThan(0.5);
    }

    private static Score score(double throughput, double outage) {
        return new Score(throughput, new double[] {outage});
    }

    private static List<Mixture> constantPolicies(Problem problem, int count) {
        return IntStream.range(0, count)
                .mapToObj(action -> Mixture.of(problem, (state, history) -> action))
                .toList();
    }

    private static Measurer drawing(List<Mixture> policies, double[] outages, Random random) {
        return drawing(policy -> limit -> outages[policies.indexOf(policy)], random);
    }

    private static Measurer drawing(Function<Mixture, IntToDoubleFunction> outages, Random random) {
        return new Measurer() {
            @Override
            public Tally measure(Mixture policy, long episodes) {
                IntToDoubleFunction outage = outages.apply(policy);
                Tally tally = new Tally(policy.problem());
                LongStream.range(0, episodes)
                        .forEach(episode ->
                                tally.add(1, limit -> random.nextDouble() < outage.applyAsDouble(limit) ? 1 : 0));
                return tally;
            }

            @Override
            public Tally measureOnCommonDraws(Mixture policy, long episodes, int rung) {
                throw new AssertionError();
            }
        };
    }

    /** The estimates lie, so only the trial's own counts stand between a bold policy and a confirmation. */
    @Test
    void aSteeredTrialHoldsWhateverTheEstimatesSay() {
        Problem problem = Trials.PAPER.problem().withMaxOutages(0.01);
        List<Mixture> policies = constantPolicies(problem, 2);
        ScoredPolicies candidates = new ScoredPolicies(policies, List.of(score(1, 0.001), score(2, 0.02)));
        Measurer measurer = drawing(policies, new double[] {0.0102, 0.03}, new Random(1));

        assertThat(IntStream.range(0, 400)
                        .filter(run -> new StagedTrials(
                                        candidates,
                                        measurer,
                                        new StagedTrials.Terms(3_000, 0.1, true),
                                        Optional.empty())
                                .run(false, 1, 0)
                                .confirmed())
                        .count())
                .isBetween(1L, 40L);
    }

    /** The bold policy's estimate is too good, and the safe one needs more episodes than a last stage has. */
    @Test
    void withManyLimitsAMissedTrialStillLeavesEnoughForTheSafestPolicy() {
        Problem problem = Scenarios.example("rush").problem();
        double[] limits = problem.limitBounds();
        double[] bold = MathArrays.scale(1.3, limits);
        double[] safe = MathArrays.scale(0.7, limits);
        List<Mixture> policies = constantPolicies(problem, 2);
        Random random = new Random(1);
        Measurer measurer =
                drawing(policy -> policy.equals(policies.get(0)) ? limit -> bold[limit] : limit -> safe[limit], random);
        ScoredPolicies candidates =
                new ScoredPolicies(policies, List.of(new Score(2, MathArrays.scale(0.72, limits)), new Score(1, safe)));
        long episodes = (long) (1200 / StatUtils.min(limits));

        assertThat(new StagedTrials(
                                candidates, measurer, new StagedTrials.Terms(episodes, 0.001, false), Optional.empty())
                        .run(false, 1, 0)
                        .confirmed())
                .isTrue();
    }

    @Test
    @Tag("long")
    void withNothingToGainAllEpisodesGoToTheSafestPolicy() {
        Scenario noThroughput =
                road(3e-8, User.reliable(7, 0.5, List.of(0, 1, 2)), User.reliable(7, 0.5, List.of(0, 1, 2)));
        double[] safest = Trials.exactly(
                        noThroughput,
                        Trials.train(noThroughput.withMaxOutages(1e-4, 1e-4), "q-learning")
                                .policy())
                .outage();
        Scenario barely = noThroughput.withMaxOutages(1.5 * safest[0] + 0.002, 1.5 * safest[1] + 0.002);

        assertThat(IntStream.rangeClosed(1, 5).mapToObj(seed -> Trials.train(barely, "q-learning", "seed", seed)))
                .allMatch(TrainingResult::confirmed);
    }
}

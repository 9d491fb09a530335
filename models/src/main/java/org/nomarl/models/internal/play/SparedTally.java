package org.nomarl.models.internal.play;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.models.Estimate;
import org.nomarl.models.GivingUp;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;

/**
 * The tally of a mixture that {@link GivingUp drops payloads}. The probability of dropping is known, so only outages in
 * the other, <em>spared</em> episodes need a confidence bound. Those outages are few, so the margin is small.
 */
public final class SparedTally {
    private final Problem problem;
    private final Tally all;
    private final List<Tally> spared;
    private final double[] givenUp;

    /** Assigns episodes to components at random; {@code playing} plays one component's episodes. */
    public SparedTally(
            Mixture mixture, long episodes, UniformRandomProvider random, BiFunction<Mixture, Long, Tally> playing) {
        problem = mixture.problem();
        all = new Tally(problem);
        spared = Stream.generate(() -> new Tally(problem))
                .limit(problem.limits().size())
                .toList();
        givenUp = new double[spared.size()];
        IdentityHashMap<Policy, Long> dealt = new IdentityHashMap<>();
        random.doubles(episodes).forEach(draw -> dealt.merge(mixture.draw(draw), 1L, Long::sum));
        for (Mixture.Component component : mixture.components()) {
            Long count = dealt.remove(component.policy());
            Tally own = count == null
                    ? new Tally(problem)
                    : playing.apply(Mixture.of(problem, mixture.history(), component.policy()), count);
            all.add(own);
            List<Integer> known = GivingUp.limitsGivenUp(problem, component.policy());
            for (int limit = 0; limit < givenUp.length; limit++) {
                if (known.contains(limit)) {
                    givenUp[limit] += component.weight();
                } else {
                    spared.get(limit).add(own);
                }
            }
        }
    }

    /** The tally of all episodes, spared or not. */
    public Tally all() {
        return all;
    }

    /** Each limit's cost: the known cost of dropping, plus the spared episodes' cost times their probability. */
    private double[] costs(IntToDoubleFunction ofSpared) {
        return IntStream.range(0, givenUp.length)
                .mapToDouble(at -> (givenUp[at] == 0
                                ? 0
                                : givenUp[at] / problem.limits().get(at).valuePerCost())
                        + (1 - givenUp[at]) * ofSpared.applyAsDouble(at))
                .toArray();
    }

    public Score score() {
        Score seen = all.score();
        Score score = seen.withCosts(
                problem,
                costs(at ->
                        spared.get(at).total(at) / Math.max(1, spared.get(at).episodes())));
        // A dropped payload is also unserved, so the correction to the outage applies here too.
        return score.withUnserved(IntStream.range(0, seen.unserved().length)
                .mapToDouble(at -> Math.max(0, seen.unserved()[at] + score.outage()[at] - seen.outage()[at]))
                .toArray());
    }

    /** The score with confidence intervals that have the error probability {@code risk} on each side. */
    public Estimate estimate(double risk) {
        double[] lower = lowerCosts(risk);
        double[] upper = upperCosts(risk);
        Estimate seen = all.estimate(risk);
        return Estimate.of(
                        problem,
                        score(),
                        seen.objectiveInterval(),
                        IntStream.range(0, lower.length)
                                .mapToObj(at -> new double[] {lower[at], upper[at]})
                                .toList())
                .withThroughputInterval(seen.throughputInterval());
    }

    /** Upper confidence bounds: each true mean cost exceeds its own with probability at most {@code risk}. */
    public double[] upperCosts(double risk) {
        return costs(
                at -> problem.limits().get(at).isVoid() ? 0 : spared.get(at).upperCost(at, risk));
    }

    public double[] lowerCosts(double risk) {
        return costs(at -> spared.get(at).lowerCost(at, risk));
    }
}

package org.nomarl.experiments;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Checks;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Estimate;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Tally;
import org.nomarl.solver.ExactScorer;

/** Scores policies on a scenario's true channel. */
public final class Evaluator {
    private static final double RISK_PER_SIDE = 0.025;
    private static final int LANES = 1024;
    private static final long USUAL_SLOTS = 4_000_000;
    private static final long FEWEST_EPISODES = 2_000;

    private Evaluator() {}

    /** About four million slots. */
    public static long usualEpisodes(Problem problem) {
        return Math.max(FEWEST_EPISODES, USUAL_SLOTS / problem.slots());
    }

    /** Exactly where that is possible, and otherwise by simulating the episodes. */
    public static Evaluation evaluate(Scenario scenario, Mixture policy, long episodes, long seed) {
        return ExactScorer.applies(scenario)
                ? Evaluation.exactly(new ExactScorer(scenario).score(policy))
                : simulate(scenario, policy, episodes, seed);
    }

    public static Evaluation simulate(Scenario scenario, Mixture policy, long episodes, long seed) {
        policy.checkFits(scenario.problem());
        return simulate(scenario, policy.history(), random -> policy.draw(random.nextDouble()), episodes, seed);
    }

    /** The score of a uniformly random action in every slot. */
    public static Evaluation evaluateRandom(Scenario scenario, long episodes, long seed) {
        int actions = scenario.problem().actions().size();
        return scenario.hasMemory()
                ? simulate(
                        scenario, History.none(), random -> (state, history) -> random.nextInt(actions), episodes, seed)
                : Evaluation.exactly(new ExactScorer(scenario).scoreRandom());
    }

    private static Evaluation simulate(
            Scenario scenario,
            History history,
            Function<UniformRandomProvider, Policy> draw,
            long episodes,
            long seed) {
        Checks.range("episodes", (double) episodes, 2, 1e12);
        int lanes = (int) Math.min(LANES, episodes);
        // These paths are longer than any a learner uses, so a policy is never scored on slots that it has seen.
        EnvironmentBatch batch = new EnvironmentBatch(scenario, lanes, Seeds.derive(seed, 0, 0, 0, 1));
        UniformRandomProvider random = Seeds.stream(seed, 0, 0, 0, 2);
        int limits = scenario.problem().limitCount();
        Tally tally = new Tally(limits);
        while (tally.episodes() < episodes) {
            double[] packets = play(
                    batch,
                    history,
                    Stream.generate(() -> draw.apply(random)).limit(lanes).toList());
            for (int lane = 0; lane < lanes && tally.episodes() < episodes; lane++) {
                tally.add(packets[lane], batch.state(lane));
            }
        }
        Score score = tally.score();
        double margin = tally.throughputMargin(RISK_PER_SIDE);
        return new Evaluation(
                false,
                new Estimate(
                        score,
                        new double[] {Math.max(0, score.throughput() - margin), score.throughput() + margin},
                        IntStream.range(0, limits)
                                .mapToObj(limit -> new double[] {
                                    tally.lowerOutage(limit, RISK_PER_SIDE), tally.upperOutage(limit, RISK_PER_SIDE)
                                })
                                .toList()));
    }

    /** Plays one episode in each lane, and returns their packets. */
    private static double[] play(EnvironmentBatch batch, History history, List<Policy> policies) {
        int[] codes = new int[policies.size()];
        int[] actions = new int[codes.length];
        double[] packets = new double[codes.length];
        batch.reset();
        while (batch.slotsLeft() > 0) {
            Arrays.setAll(actions, lane -> policies.get(lane).action(batch.state(lane), codes[lane]));
            batch.step(actions);
            for (int lane = 0; lane < codes.length; lane++) {
                packets[lane] += batch.reward(lane);
                codes[lane] = history.next(codes[lane], actions[lane], batch.acks(lane));
            }
        }
        return packets;
    }
}

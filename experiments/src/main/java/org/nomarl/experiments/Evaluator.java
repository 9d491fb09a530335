package org.nomarl.experiments;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Checks;
import org.nomarl.env.Environment;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Objective;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.GivingUp;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.Timeliness;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.models.internal.play.SparedTally;
import org.nomarl.models.internal.play.Tally;
import org.nomarl.models.internal.play.WatchedPlayer;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.Transfer;

/** Scores policies on a scenario's true channel. */
public final class Evaluator {
    private static final double RISK_PER_SIDE = 0.025;
    private static final int LANES = 1024;
    private static final long USUAL_SLOTS = 4_000_000;
    private static final long FEWEST_EPISODES = 2_000;

    private static final Episodes.Watcher UNWATCHED = slot -> {};

    private Evaluator() {}

    /** The default number of episodes to simulate: about four million slots, divided by the subchannels. */
    public static long usualEpisodes(Problem problem) {
        return Math.max(FEWEST_EPISODES, USUAL_SLOTS / problem.slots() / problem.subchannels());
    }

    /** Scores a policy exactly where possible, and otherwise by simulating {@code episodes} episodes. */
    public static Evaluation evaluate(Scenario scenario, Mixture policy, long episodes, long seed) {
        policy.checkRules(scenario.problem());
        if (!ExactScorer.applies(scenario, policy)) {
            return simulate(scenario, policy, episodes, seed);
        }
        ExactScorer scorer = new ExactScorer(scenario);
        return new Evaluation(true, Evaluation.exactly(scorer.score(policy)).estimate(), scorer.integration());
    }

    /**
     * As {@link #evaluate}, or as {@link #simulate} if {@code simulate} is set, and with the {@link Evaluation#timing}
     * too, which takes a little longer.
     */
    public static Evaluation timed(Scenario scenario, Mixture policy, long episodes, long seed, boolean simulate) {
        policy.checkRules(scenario.problem());
        if (!simulate && ExactScorer.applies(scenario, policy)) {
            return evaluate(scenario, policy, episodes, seed).with(new ExactScorer(scenario).timeliness(policy), true);
        }
        Timeliness seen = new Timeliness(scenario.problem());
        return simulate(scenario, policy, episodes, seed, slot -> seen.add(slot.state(), 1))
                .with(seen, false);
    }

    public static Evaluation simulate(Scenario scenario, Mixture policy, long episodes, long seed) {
        return simulate(scenario, policy, episodes, seed, UNWATCHED);
    }

    private static Evaluation simulate(
            Scenario scenario, Mixture policy, long episodes, long seed, Episodes.Watcher watcher) {
        Environment environment = new NomaEnvironment(scenario);
        Mixture fitted = Transfer.to(scenario, policy);
        fitted.checkFits(environment.problem());
        return fitted.components().stream()
                        .allMatch(part -> GivingUp.limitsOf(part.policy()).isEmpty())
                ? simulate(
                        environment,
                        fitted.history(),
                        new WatchedPlayer(new MixturePlayer(fitted, choices(seed)), watcher),
                        episodes,
                        seed)
                : simulateSpared(environment, fitted, episodes, seed, watcher);
    }

    /** Uses the known probability of dropping a payload on purpose. Sampling it would only widen the intervals. */
    private static Evaluation simulateSpared(
            Environment environment, Mixture policy, long episodes, long seed, Episodes.Watcher watcher) {
        Checks.range("episodes", (double) episodes, 2, 1e12);
        UniformRandomProvider random = choices(seed);
        SparedTally tally = new SparedTally(
                policy,
                episodes,
                random,
                (part, count) -> new Episodes(environment, part.history(), LANES, random.nextLong())
                        .play(count, new WatchedPlayer(new MixturePlayer(part, random), watcher)));
        return new Evaluation(false, tally.estimate(RISK_PER_SIDE));
    }

    /** The score by each user's distance, exact where possible. Empty if no user's placement varies. */
    public static List<DistanceBand> byDistance(Scenario scenario, Mixture policy, long episodes, long seed) {
        Checks.range("episodes", (double) episodes, 2, 1e12);
        return DistanceBands.of(scenario, policy, episodes, seed);
    }

    /** Scores a policy on any environment, by that environment's own reward and costs. */
    public static Evaluation simulate(Environment environment, Mixture policy, long episodes, long seed) {
        policy.checkFits(environment.problem());
        return simulate(environment, policy.history(), new MixturePlayer(policy, choices(seed)), episodes, seed);
    }

    /** The score of a uniformly random action in every slot. */
    public static Evaluation evaluateRandom(Scenario scenario, long episodes, long seed) {
        return scoresRandomExactly(scenario)
                ? Evaluation.exactly(new ExactScorer(scenario).scoreRandom())
                : simulateRandom(scenario, episodes, seed, UNWATCHED);
    }

    /** As {@link #evaluateRandom}, with the {@link Evaluation#timing} too, which is always simulated. */
    public static Evaluation timedRandom(Scenario scenario, long episodes, long seed) {
        Timeliness seen = new Timeliness(scenario.problem());
        Evaluation simulated = simulateRandom(scenario, episodes, seed, slot -> seen.add(slot.state(), 1));
        return (scoresRandomExactly(scenario) ? evaluateRandom(scenario, episodes, seed) : simulated).with(seen, false);
    }

    private static boolean scoresRandomExactly(Scenario scenario) {
        Problem problem = scenario.problem();
        return !(scenario.hasMemory() || scenario.hasPlacements() || problem.isUplink() || problem.subchannels() > 1);
    }

    private static Evaluation simulateRandom(Scenario scenario, long episodes, long seed, Episodes.Watcher watcher) {
        UniformRandomProvider random = choices(seed);
        Episodes.Player player =
                (states, histories) -> Stream.generate(() -> scenario.problem().randomAction(random))
                        .limit(states.length)
                        .toArray(JointAction[]::new);
        return simulate(
                new NomaEnvironment(scenario), History.none(), new WatchedPlayer(player, watcher), episodes, seed);
    }

    private static Evaluation simulate(
            Environment environment, History history, Episodes.Player player, long episodes, long seed) {
        Checks.range("episodes", (double) episodes, 2, 1e12);
        Tally tally = new Episodes(environment, history, LANES, Seeds.derive(seed, 0, 0, 0, 1)).play(episodes, player);
        return estimated(
                tally,
                environment.sharing() == Sharing.VALID ? environment.problem().objective() : Objective.UNKNOWN);
    }

    static Evaluation estimated(Tally tally, Objective objective) {
        return new Evaluation(false, tally.estimate(RISK_PER_SIDE, objective));
    }

    /** The stream for random choices. No learner uses seed paths this long, so scoring is independent of training. */
    private static UniformRandomProvider choices(long seed) {
        return Seeds.stream(seed, 0, 0, 0, 2);
    }
}

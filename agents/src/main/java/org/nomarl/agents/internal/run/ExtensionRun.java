package org.nomarl.agents.internal.run;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nomarl.agents.internal.confirmation.PerUserConfirmation;
import org.nomarl.agents.internal.confirmation.ScoredPolicies;
import org.nomarl.agents.internal.confirmation.StagedTrials;
import org.nomarl.agents.internal.confirmation.SuccessiveHalving;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.dual.PrimalDual;
import org.nomarl.agents.internal.dual.RunResult;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.RoundRecord;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelbased.EmpiricalModel;
import org.nomarl.agents.internal.modelbased.Estimator;
import org.nomarl.agents.internal.modelbased.PerUserLearner;
import org.nomarl.agents.internal.modelbased.ReplayedEpisodes;
import org.nomarl.env.JointAction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.Sharing;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Slot;
import org.nomarl.models.internal.play.Tally;

/** Plays one {@link Extension}: primal-dual rounds, then confirmation. */
final class ExtensionRun implements AutoCloseable {
    private static final int LANES = 1024;

    /** One round of the per-user form replaces this many ordinary rounds. */
    private static final int ROUNDS_PER_PRICING = 20;

    private static final long REPLAYED_EPISODES = 256;

    /** Pooling leaves too few candidates to repair many limits, so the search aims this many margins below each. */
    private static final double SEARCH_MARGINS = 2.5;

    private static final double FLOOR_FACTOR = 2;

    /** A decomposed Q starts at this multiple of {@link #serviceCost}. Higher multipliers would drown its small values. */
    private static final double START_FACTOR = 4;

    /** An extension resumes the annealing schedules at the fraction of steps already used, but at most at this one. */
    private static final double LATEST_START = 0.5;

    private final RunSetup setup;
    private final Knowledge knowledge;
    private final Extension extension;
    private final OnlineRun run;
    private final Problem problem;
    private final LoopSettings loopSettings;
    private final Regime regime;
    private final long seed;
    private final Budget budget;
    private final StagedTrials.Terms terms;
    private final Simulator simulator;
    private final Measurements measurements;
    private final int rounds;
    private final Learner learner;
    private final PrimalDual loop;
    private Optional<Ending> ending = Optional.empty();

    ExtensionRun(RunSetup setup, Knowledge knowledge, Extension extension, long end, OnlineRun run) {
        this.setup = setup;
        this.knowledge = knowledge;
        this.extension = extension;
        this.run = run;
        problem = setup.problem();
        loopSettings = setup.config().loop();
        regime = setup.regime();
        seed = extension.seed(loopSettings.seed());
        long steps = Math.max(0, end - extension.stepsBefore());
        budget = Budget.of(setup, steps, extension.number() == 0);
        terms = new StagedTrials.Terms(
                budget.confirming(),
                loopSettings.riskPerLimit(problem) * extension.riskShare(),
                setup.settings().steer());
        simulator = new Simulator(setup.environment(), LANES);
        measurements = new Measurements(simulator, seed, () -> run.checkpoint(this, false));
        LoopSettings looped = setup.settings().isPerUser(problem)
                ? loopSettings.forPerUser(Math.max(2, loopSettings.rounds() / ROUNDS_PER_PRICING))
                : regime.decomposed() ? loopSettings.withShortWarmUp() : loopSettings;
        rounds = PrimalDual.roundCount(problem, looped);
        LearnerInfo info = new LearnerInfo(
                problem,
                knowledge.history(),
                knowledge.actions(),
                knowledge.scales(),
                seed,
                steps,
                rounds,
                setup.settings().isPerUser(problem) || regime.decomposed(),
                setup.config().network());
        learner = setup.config().factory().make(info, knowledge.counts());
        loop = new PrimalDual(
                info,
                learner,
                looped,
                new PrimalDual.Aim(
                        targets(),
                        regime.measures()
                                ? (double) (regime.playsItsPolicy() ? budget.learning() : budget.tests()) / rounds
                                : Double.POSITIVE_INFINITY,
                        floors(),
                        regime.crowded()));
        if (extension.number() > 0) {
            loop.startFrom(Math.min(LATEST_START, (double) extension.stepsBefore() / end), extension.multipliers());
        } else if (regime.decomposed() && loopSettings.lambda().length == 0) {
            loop.startAt(problem.limits().stream()
                    .mapToDouble(limit -> limit.profile().chargedByProcess() ? START_FACTOR * serviceCost(limit) : 0)
                    .toArray());
        }
    }

    private boolean isModelFree() {
        return regime.modelFree() && !learner.needsAcks();
    }

    private double[] targets() {
        return loopSettings.mixes()
                ? terms.targets(problem, regime.crowded() ? SEARCH_MARGINS : 1)
                : problem.limitBounds();
    }

    /**
     * Returns the lowest multipliers. An actor drops a user whose outage costs less than serving it, and many users
     * then oscillate in turn. So an outage must cost more than the payload's share of the band could earn.
     */
    private double[] floors() {
        return problem.limits().stream()
                .mapToDouble(limit -> {
                    if (loopSettings.mixes()
                            && limit.profile().chargedByProcess()
                            && problem.objective().isConstant()
                            && setup.environment().sharing() == Sharing.VALID) {
                        // The objective is constant, so with a multiplier of 0 every action would be optimal.
                        return knowledge.scales().rewardUnit() * problem.deliveriesPerCost(limit);
                    }
                    if (!regime.crowded()
                            || !loopSettings.mixes()
                            || !limit.profile().rare()) {
                        return 0;
                    }
                    return FLOOR_FACTOR * serviceCost(limit);
                })
                .toArray();
    }

    /** What the band that a user's messages need could earn instead, per unit of this limit's cost. */
    private double serviceCost(Limit limit) {
        double perSignal = knowledge.scales().rewardUnit()
                / problem.subchannels()
                / problem.actions().superposedUsers();
        User user = problem.users().get(limit.user());
        return perSignal
                * Math.ceil((double) user.packets() / Math.max(1, user.maxRate()))
                * problem.deliveriesPerCost(limit);
    }

    RunResult finish() {
        run.checkpoint(this, true);
        run.curveIs(curve());
        while (!loop.isDone()) {
            Policy greedy = loop.runRound(
                    this::play,
                    extension.stepsBefore() + budget.after(loop.roundsDone() + 1, rounds) * problem.slots());
            run.checkpoint(this, false);
            run.roundEnded(curve(), Mixture.of(problem, knowledge.history(), greedy));
        }
        if (ending.isEmpty()) {
            OnlineSettings settings = setup.settings();
            double stepsPerEpisode = problem.slots() / budget.furtherConfirmShare(settings, regime);
            Verdict verdict = learner instanceof PerUserLearner perUser
                    ? PerUserConfirmation.run(
                            perUser,
                            measurements,
                            terms,
                            extension.confirmed(),
                            loopSettings.noDropping(),
                            seed,
                            stepsPerEpisode,
                            extension.stepsBefore())
                    : new StagedTrials(finalists(), measurements, terms, extension.confirmed())
                            .run(settings.calibrate() && !regime.measures(), stepsPerEpisode, extension.stepsBefore());
            ending = Optional.of(new Ending(verdict, stepsPlayed()));
            run.checkpoint(this, true);
        }
        return loop.result(ending.orElseThrow().verdict(), stepsPlayed(), isModelFree(), curve());
    }

    private List<RoundRecord> curve() {
        return Stream.concat(extension.curve().stream(), loop.curve().stream()).toList();
    }

    private Function<Policy, Score> play(Round round) {
        learner.beginRound(round);
        long episodes = round.partOf(budget.learning(), rounds);
        int lanes = Math.max(1, learner.parallelEpisodes());
        Tally played = new Episodes(
                        setup.environment(),
                        knowledge.history(),
                        lanes,
                        Seeds.derive(seed, Streams.ROUND, round.index(), Streams.CHANNEL))
                .play(episodes, player(round, !isModelFree()));
        knowledge.assumptions().judge(false);
        if (learner instanceof PerUserLearner perUser) {
            if (problem.features().isEmpty()) {
                knowledge.assumptions().judgePooling(knowledge.counts());
            }
            return greedy -> perUser.replay()
                    .play(Mixture.of(problem, greedy), REPLAYED_EPISODES, seed)
                    .score();
        }
        long replayed = setup.settings().replayedSteps() / problem.slots() / rounds - episodes;
        if (replayed > 0) {
            ReplayedEpisodes.of(
                            knowledge.counts(),
                            EmpiricalModel.plain(knowledge.counts()),
                            Seeds.stream(seed, Streams.REPLAY, round.index()))
                    .ifPresent(replay -> new Episodes(replay, problem, knowledge.history(), lanes)
                            .play(replayed, player(round, false)));
        }
        if (regime.playsItsPolicy()) {
            return greedy -> played.episodes() == 0 ? played.posteriorMeanScore() : played.score();
        }
        if (regime.measures()) {
            return greedy -> test(greedy, round);
        }
        return greedy -> loopSettings.replayEstimates()
                ? new Estimator(knowledge.counts()).quickly(greedy)
                : played.episodes() == 0 ? new Estimator(knowledge.counts()).thoroughly(greedy) : played.score();
    }

    /** Lets the learner play, and hides the acknowledgements from a model-free learner. */
    private Episodes.Player player(Round round, boolean counts) {
        boolean hidesAcks = isModelFree();
        // Only an environment that follows the problem's rules is known to pay each user for its own packets.
        int rewarded = regime.decomposed() && setup.environment().sharing() == Sharing.VALID
                ? problem.users().size()
                : 0;
        return new Episodes.Player() {
            @Override
            public JointAction[] act(State[] states, int[] histories) {
                return learner.act(states, histories, round);
            }

            @Override
            public void see(Slot slot) {
                if (counts) {
                    knowledge.assumptions().see(slot, knowledge.counts());
                    knowledge.counts().see(slot);
                }
                learner.observe(hidesAcks ? slot.withoutAcks(rewarded) : slot);
            }
        };
    }

    private Score test(Policy greedy, Round round) {
        Tally tally = simulator.play(
                Mixture.of(problem, knowledge.history(), greedy),
                round.partOf(budget.tests(), rounds),
                seed,
                Streams.TEST,
                round.index());
        return tally.episodes() == 0 ? tally.posteriorMeanScore() : tally.score();
    }

    private ScoredPolicies finalists() {
        ScoredPolicies candidates = loopSettings.noDropping() ? candidates().withoutDropping() : candidates();
        if (regime.crowded()) {
            return candidates.pooled();
        }
        return regime.measures()
                ? SuccessiveHalving.run(candidates, measurements, budget.halving(), targets(), loop.multipliers())
                : candidates;
    }

    /** The search's candidates, with the best estimates that cost no steps. */
    private ScoredPolicies candidates() {
        if (regime.measures() || !loopSettings.replayEstimates()) {
            return loop.candidates().asAdded();
        }
        Estimator estimator = new Estimator(knowledge.counts());
        return loopSettings.mixes() && terms.isSteered(problem)
                ? loop.candidates()
                        .withRivals(estimator, learner, loop.multipliers(), Seeds.stream(seed, Streams.DOUBT))
                : loop.candidates().rescored(estimator);
    }

    long stepsPlayed() {
        return ending.map(Ending::steps)
                .orElse(extension.stepsBefore()
                        + (budget.after(loop.roundsDone(), rounds) + measurements.episodes()) * problem.slots());
    }

    Learner learner() {
        return learner;
    }

    Checkpoint checkpoint(boolean riskSpent) {
        return new Checkpoint(riskSpent, knowledge, extension, ending, measurements.tallies(), loop::save);
    }

    void restore(Checkpoint saved) throws IOException {
        ending = saved.ending();
        measurements.restore(saved.tallies());
        loop.restore(Binary.replay(saved.loop()));
    }

    @Override
    public void close() {
        learner.close();
    }
}

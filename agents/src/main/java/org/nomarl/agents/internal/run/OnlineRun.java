package org.nomarl.agents.internal.run;

import static java.util.Objects.requireNonNull;

import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Agent;
import org.nomarl.agents.Round;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.TransitionAgent;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.confirmation.Confirmation;
import org.nomarl.agents.internal.confirmation.Race;
import org.nomarl.agents.internal.confirmation.ScoredPolicies;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.PrimalDual;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.SharedExperience;
import org.nomarl.env.Environment;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Episodes;
import org.nomarl.models.internal.Tally;

/** One training run on an environment: opening, primal-dual rounds, confirmation. It can stop and resume anywhere. */
final class OnlineRun implements AutoCloseable {
    private static final int LANES = 1024;

    private final Environment environment;
    private final Problem problem;
    private final Plan plan;
    private final OnlineSettings settings;
    private final long seed;
    private final long stepsBefore;
    private final Checkpoints checkpoints;
    private final TrainingListener listener;
    /** A run begun by 0.1.0 goes on by its methods, as its stored measurements were planned by them. */
    private final boolean firstRelease;

    private final Level level;
    private final Budget budget;
    private final SharingTrial trial;
    private final Knowledge knowledge;
    private final SharedExperience experience;
    private final Simulator simulator;
    private final Measurements measurements;
    private final int rounds;
    private final Agent agent;
    private final PrimalDual loop;

    static TrainingResult run(
            Environment environment,
            Plan plan,
            @Nullable Fallback fallback,
            Checkpoints checkpoints,
            TrainingListener listener) {
        Checkpoints.Saved saved = checkpoints.load().orElse(null);
        try (OnlineRun run = new OnlineRun(
                environment, plan, fallback == null ? 0 : fallback.steps(), checkpoints, saved, listener)) {
            if (plan.blackBox() && !run.isBlackBox()) {
                if (fallback == null) {
                    throw new InvalidInputException(
                            "this agent reads acknowledgements, so it cannot be a black box; make it a TransitionAgent");
                }
                listener.warning(
                        "this agent reads acknowledgements and never sees the reward, so it may do badly here; make it a TransitionAgent");
            }
            if (saved != null) {
                run.measurements.restore(saved.data());
                run.loop.restore(saved.data(), plan.network());
            }
            return run.finish();
        } catch (IOException e) {
            throw checkpoints.damaged(e);
        }
    }

    private OnlineRun(
            Environment environment,
            Plan plan,
            long stepsBefore,
            Checkpoints checkpoints,
            Checkpoints.@Nullable Saved saved,
            TrainingListener listener)
            throws IOException {
        this.environment = environment;
        this.plan = plan;
        this.stepsBefore = stepsBefore;
        this.checkpoints = checkpoints;
        this.listener = listener;
        problem = environment.problem();
        settings = requireNonNull(plan.online());
        seed = plan.loop().seed();
        firstRelease = saved != null && (saved.version() == 1 || saved.data().readBoolean());
        level = Level.of(environment, plan, settings, firstRelease);
        long steps = Math.max(0, settings.budget(problem) - stepsBefore);
        budget = Budget.of(problem, settings, steps, level);
        trial = new SharingTrial(problem, settings.memory() > 0, level.checks());
        if (saved != null && saved.version() > 1) {
            trial.restore(saved.data());
        }
        knowledge = saved != null
                ? Knowledge.read(saved, problem, settings.memory(), level.blackBox())
                : level.blackBox()
                        ? Knowledge.ofFirstLook(environment, budget.opening(), seed, settings.memory())
                        : Knowledge.ofSurvey(environment, budget.opening(), seed, settings, trial);
        experience = knowledge.shared(problem);
        simulator = new Simulator(environment, firstRelease ? 1 : LANES);
        measurements = new Measurements(simulator, seed, () -> checkpoint(false));
        rounds = PrimalDual.roundCount(problem, plan.loop());
        Briefing briefing = new Briefing(
                problem,
                knowledge.history(),
                knowledge.actions(),
                knowledge.counts(),
                knowledge.scales(),
                seed,
                steps,
                rounds);
        agent = plan.newAgent(briefing);
        loop = new PrimalDual(
                briefing,
                agent,
                plan.loop(),
                new PrimalDual.Aim(
                        targets(), level.measures() ? (double) budget.tests() / rounds : Double.POSITIVE_INFINITY));
    }

    private boolean isBlackBox() {
        return level.blackBox() && agent instanceof TransitionAgent;
    }

    private double[] targets() {
        return plan.loop().mixes()
                ? Confirmation.targets(problem, budget.confirming(), plan.loop().riskPerLimit(problem))
                : problem.maxOutages();
    }

    private TrainingResult finish() {
        checkpoint(true);
        while (!loop.isDone()) {
            loop.runRound(this::play, stepsBefore + budget.after(loop.roundsDone() + 1, rounds) * problem.slots());
            checkpoint(false);
        }
        double stepsPerEpisode =
                problem.slots() / (level.blackBox() || settings.confirmShare() == 0 ? 0.5 : settings.confirmShare());
        Verdict verdict = new Confirmation(
                        finalists(), measurements, plan.loop().riskPerLimit(problem))
                .run(budget.confirming(), settings.calibrate() && !level.measures(), stepsPerEpisode);
        checkpoint(true);
        return loop.result(verdict, stepsPlayed(), isBlackBox());
    }

    private Function<Policy, Score> play(Round round) {
        agent.beginRound(round);
        long episodes = Budget.inRound(budget.learning(), round.index(), rounds);
        Tally played = new Episodes(
                        environment,
                        knowledge.history(),
                        AgentPlayer.lanes(agent),
                        Seeds.derive(seed, Streams.ROUND, round.index(), Streams.CHANNEL))
                .play(episodes, new AgentPlayer(agent, round, !level.blackBox(), this::hear));
        trial.judge();
        long replayed = settings.replayedSteps() / problem.slots() / rounds - episodes;
        if (replayed > 0) {
            new Episodes(
                            experience.replay(Seeds.stream(seed, Streams.REPLAY, round.index())),
                            problem,
                            knowledge.history(),
                            AgentPlayer.lanes(agent))
                    .play(
                            replayed,
                            new AgentPlayer(agent, round, true, (lane, state, history, action, step, next) -> {}));
        }
        if (level.measures()) {
            return greedy -> test(greedy, round.index());
        }
        return greedy -> plan.loop().replayEstimates() || played.episodes() == 0
                ? experience.estimate(greedy, false)
                : played.score();
    }

    private void hear(int lane, State state, int history, int action, Step step, int nextHistory) {
        if (!isBlackBox()) {
            trial.see(state, action, step);
            experience.add(state, history, action, step);
        }
    }

    private Score test(Policy greedy, int round) {
        Tally tally = simulator.play(
                Mixture.of(problem, knowledge.history(), greedy),
                Budget.inRound(budget.tests(), round, rounds),
                seed,
                Streams.TEST,
                round);
        return tally.episodes() == 0 ? tally.cautiousScore() : tally.score();
    }

    private ScoredPolicies finalists() {
        if (level.measures()) {
            return Race.run(loop.candidates().asAdded(), measurements, budget.race(), targets(), loop.multipliers());
        }
        return plan.loop().replayEstimates()
                ? loop.candidates().rescored(experience)
                : loop.candidates().asAdded();
    }

    private long stepsPlayed() {
        return stepsBefore + (budget.after(loop.roundsDone(), rounds) + measurements.episodes()) * problem.slots();
    }

    private void checkpoint(boolean now) {
        if (now || checkpoints.isDue(settings.checkpointSeconds())) {
            checkpoints.store(agent, this::save, loop.curve());
        }
        listener.progress((double) stepsPlayed() / settings.budget(problem));
    }

    private void save(DataOutput out) throws IOException {
        out.writeBoolean(firstRelease);
        trial.save(out);
        knowledge.save(out);
        measurements.save(out);
        loop.save(out);
    }

    @Override
    public void close() {
        agent.close();
    }
}

package org.nomarl.agents.internal.run;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nomarl.agents.Agent;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.Round;
import org.nomarl.agents.TrainingResult;
import org.nomarl.agents.TransitionAgent;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.confirmation.Confirmation;
import org.nomarl.agents.internal.confirmation.Measured;
import org.nomarl.agents.internal.confirmation.Race;
import org.nomarl.agents.internal.confirmation.ScoredPolicies;
import org.nomarl.agents.internal.confirmation.Verdict;
import org.nomarl.agents.internal.dual.LoopSettings;
import org.nomarl.agents.internal.dual.PrimalDual;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Tally;

/** One leg of a run: primal-dual rounds, then confirmation. */
final class LegRun implements AutoCloseable {
    private static final int LANES = 1024;

    /** An extension takes up the schedules of a search from the share of the steps that is done, but from half-way at most. */
    private static final double LATEST_START = 0.5;

    private final OnlineRun run;
    private final Leg leg;
    private final Problem problem;
    private final LoopSettings loopSettings;
    private final Knowledge knowledge;
    private final Level level;
    private final long seed;
    private final Budget budget;
    private final Confirmation.Terms terms;
    private final Simulator simulator;
    private final Measurements measurements;
    private final int rounds;
    private final Agent agent;
    private final PrimalDual loop;
    private Optional<Measured> confirmed = Optional.empty();

    LegRun(OnlineRun run, Leg leg, long end) {
        this.run = run;
        this.leg = leg;
        problem = run.environment.problem();
        loopSettings = run.plan.loop();
        knowledge = run.knowledge;
        level = run.level;
        seed = leg.seed(loopSettings.seed());
        long steps = Math.max(0, end - leg.stepsBefore());
        boolean asReleased = run.firstRelease && leg.number() == 0;
        budget = Budget.of(problem, run.settings, steps, level, leg.number() == 0);
        terms = new Confirmation.Terms(
                budget.confirming(),
                loopSettings.riskPerLimit(problem) * leg.riskShare(run.firstRelease),
                run.settings.steer() && !asReleased);
        simulator = new Simulator(run.environment, asReleased ? 1 : LANES);
        measurements = new Measurements(simulator, seed, () -> run.checkpoint(this, false));
        rounds = PrimalDual.roundCount(problem, loopSettings);
        Briefing briefing = new Briefing(
                problem,
                knowledge.history(),
                knowledge.actions(),
                knowledge.experience(),
                knowledge.scales(),
                seed,
                steps,
                rounds,
                asReleased);
        agent = run.plan.newAgent(briefing);
        loop = new PrimalDual(
                briefing,
                agent,
                loopSettings,
                new PrimalDual.Aim(
                        targets(), level.measures() ? (double) budget.tests() / rounds : Double.POSITIVE_INFINITY));
        if (leg.number() > 0) {
            loop.startFrom(Math.min(LATEST_START, (double) leg.stepsBefore() / end), leg.multipliers());
        }
    }

    /** An agent that reads acknowledgements is refused as a black box, unless the environment forced that level on it. */
    void checkLevel(boolean forced) {
        if (level.blackBox() && !isBlackBox()) {
            if (!forced) {
                throw new InvalidInputException(
                        "this agent reads acknowledgements, so it cannot be a black box; make it a TransitionAgent");
            }
            run.listener.warning(
                    "this agent reads acknowledgements and never sees the reward, so it may do badly here; make it a TransitionAgent");
        }
    }

    private boolean isBlackBox() {
        return level.blackBox() && agent instanceof TransitionAgent;
    }

    private double[] targets() {
        return loopSettings.mixes() ? terms.targets(problem) : problem.maxOutages();
    }

    TrainingResult finish() {
        run.checkpoint(this, true);
        run.curveIs(curve());
        while (!loop.isDone()) {
            Policy greedy = loop.runRound(
                    this::play, leg.stepsBefore() + budget.after(loop.roundsDone() + 1, rounds) * problem.slots());
            run.checkpoint(this, false);
            run.roundEnded(curve(), Mixture.of(problem, knowledge.history(), greedy));
        }
        double stepsPerEpisode = problem.slots()
                / (level.blackBox() || run.settings.confirmShare() == 0 ? 0.5 : run.settings.confirmShare());
        Verdict verdict = new Confirmation(finalists(), measurements, terms, leg.confirmed())
                .run(run.settings.calibrate() && !level.measures(), stepsPerEpisode, leg.stepsBefore());
        run.checkpoint(this, true);
        confirmed = Measured.ifConfirmed(verdict);
        return loop.result(verdict, stepsPlayed(), isBlackBox(), curve());
    }

    private List<CurvePoint> curve() {
        return Stream.concat(leg.curve().stream(), loop.curve().stream()).toList();
    }

    private Function<Policy, Score> play(Round round) {
        agent.beginRound(round);
        long episodes = Budget.inRound(budget.learning(), round.index(), rounds);
        int lanes = AgentPlayer.lanes(agent);
        Tally played = new Episodes(
                        run.environment,
                        knowledge.history(),
                        lanes,
                        Seeds.derive(seed, Streams.ROUND, round.index(), Streams.CHANNEL))
                .play(episodes, new AgentPlayer(agent, round, !level.blackBox(), this::hear));
        run.trial.judgeAfterRound();
        long replayed = run.settings.replayedSteps() / problem.slots() / rounds - episodes;
        if (replayed > 0) {
            knowledge
                    .experience()
                    .replay(Seeds.stream(seed, Streams.REPLAY, round.index()))
                    .ifPresent(replay -> new Episodes(replay, problem, knowledge.history(), lanes)
                            .play(
                                    replayed,
                                    new AgentPlayer(
                                            agent, round, true, (lane, state, history, action, step, next) -> {})));
        }
        if (level.measures()) {
            return greedy -> test(greedy, round.index());
        }
        return greedy -> loopSettings.replayEstimates() || played.episodes() == 0
                ? knowledge.experience().estimator(false).apply(greedy)
                : played.score();
    }

    private void hear(int lane, State state, int history, int action, Step step, int nextHistory) {
        if (!isBlackBox()) {
            run.trial.see(state, action, step);
            knowledge.experience().see(lane, state, history, action, step, nextHistory);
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
        if (!loopSettings.replayEstimates()) {
            return loop.candidates().asAdded();
        }
        return loopSettings.mixes() && terms.isSteered(problem)
                ? loop.candidates()
                        .withRivals(
                                knowledge.experience(), agent, loop.multipliers(), Seeds.stream(seed, Streams.DOUBT))
                : loop.candidates().rescored(knowledge.experience());
    }

    long stepsPlayed() {
        return leg.stepsBefore()
                + (budget.after(loop.roundsDone(), rounds) + measurements.episodes()) * problem.slots();
    }

    Agent agent() {
        return agent;
    }

    Optional<Measured> confirmed() {
        return confirmed;
    }

    /** What the agent hands to the next leg's. */
    byte[] learned() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        agent.save(new DataOutputStream(bytes));
        return bytes.toByteArray();
    }

    void takeOver(byte[] learned) throws IOException {
        agent.restore(new DataInputStream(new ByteArrayInputStream(learned)));
    }

    void save(DataOutput out) throws IOException {
        leg.write(out);
        measurements.save(out);
        loop.save(out);
    }

    void restore(DataInput in) throws IOException {
        measurements.restore(in);
        loop.restore(in, run.plan.network());
    }

    @Override
    public void close() {
        agent.close();
    }
}

package org.nomarl.agents;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.Binary;
import org.nomarl.models.internal.Tally;

/** One training run on an environment: survey, primal-dual rounds, confirmation. It can stop and resume anywhere. */
final class OnlineRun {
    /** Measurements are played in pieces of at most this many slots, with a checkpoint between them. */
    private static final long PIECE_STEPS = 2_000_000;

    private final Environment environment;
    private final Problem problem;
    private final Agent agent;
    private final LoopSettings settings;
    private final OnlineSettings budget;
    private final TrainingListener listener;
    private final Checkpoints checkpoints;
    private final Task task;
    private final PrimalDual loop;
    /** Confirmation is deterministic given its measurements, so they are all it needs to resume. */
    private final List<Tally> pieces = new ArrayList<>();

    private int piecesUsed;
    private long episodesMeasured;

    OnlineRun(
            Environment environment,
            Agent agent,
            LoopSettings settings,
            OnlineSettings budget,
            Checkpoints checkpoints,
            TrainingListener listener) {
        this.environment = environment;
        this.agent = agent;
        this.settings = settings;
        this.budget = budget;
        this.checkpoints = checkpoints;
        this.listener = listener;
        problem = environment.problem();
        Optional<DataInput> saved = checkpoints.load();
        try {
            task = saved.isPresent()
                    ? readTask(saved.get(), problem, settings, budget)
                    : survey(environment, settings, budget);
            double[] targets = settings.mixes()
                    ? Confirmation.targets(problem, budget.confirmEpisodes(problem), settings.riskPerLimit(problem))
                    : problem.maxOutages();
            loop = new PrimalDual(task, agent, settings, targets);
            if (saved.isPresent()) {
                for (int left = saved.get().readInt(); left > 0; left--) {
                    pieces.add(Tally.read(saved.get(), problem.limitCount()));
                }
                loop.restore(saved.get());
            }
        } catch (IOException e) {
            throw checkpoints.damaged(e);
        }
    }

    private static Task survey(Environment environment, LoopSettings settings, OnlineSettings budget) {
        Problem problem = environment.problem();
        Experience surveyed = new Experience(problem, History.none());
        Survey survey = new Survey(problem, surveyed);
        int[] actions = survey.run(environment, budget.surveyEpisodes(problem), settings.seed(), budget.survey());
        Task task = task(problem, actions, survey.grades(actions), settings, budget);
        task.experience().addPooled(surveyed);
        return task;
    }

    private static Task readTask(DataInput in, Problem problem, LoopSettings settings, OnlineSettings budget)
            throws IOException {
        Task task = task(problem, Binary.readInts(in), Binary.readInts(in), settings, budget);
        task.experience().restore(in);
        return task;
    }

    private static Task task(
            Problem problem, int[] actions, int[] grades, LoopSettings settings, OnlineSettings budget) {
        History history = History.of(problem, budget.memory(), grades);
        return new Task(
                problem,
                history,
                actions,
                new Experience(problem, history),
                settings.seed(),
                budget.budget(problem),
                PrimalDual.roundCount(problem, settings));
    }

    private void save(DataOutput out) throws IOException {
        Binary.write(out, task.actions());
        Binary.write(out, task.history().grades());
        task.experience().save(out);
        out.writeInt(pieces.size());
        for (Tally piece : pieces) {
            piece.write(out);
        }
        loop.save(out);
    }

    TrainingResult run() {
        checkpoint(true);
        while (!loop.isDone()) {
            long episodes = episodesAfter(loop.roundsDone() + 1) - episodesAfter(loop.roundsDone());
            loop.runRound(round -> learnFrom(round, episodes), episodesAfter(loop.roundsDone() + 1) * problem.slots());
            checkpoint(false);
        }
        long episodes = budget.confirmEpisodes(problem);
        double stepsPerEpisode = problem.slots() / (budget.confirmShare() > 0 ? budget.confirmShare() : 0.5);
        Verdict verdict = new Confirmation(loop.menu(), this::measure, settings.riskPerLimit(problem))
                .run(episodes, budget.calibrate(), stepsPerEpisode);
        checkpoint(true);
        return verdict.result(loop, stepsPlayed());
    }

    /** The episodes played once this many rounds are done, the survey's included. */
    private long episodesAfter(int rounds) {
        return budget.surveyEpisodes(problem) + budget.learningEpisodes(problem) * rounds / task.rounds();
    }

    private long stepsPlayed() {
        return (episodesAfter(loop.roundsDone()) + episodesMeasured) * problem.slots();
    }

    private void checkpoint(boolean now) {
        if (now || checkpoints.isDue(budget.checkpointSeconds())) {
            checkpoints.store(agent, this::save, loop.curve());
        }
        listener.progress((double) stepsPlayed() / task.steps());
    }

    private Tally learnFrom(Round round, long episodes) {
        agent.beginRound(round);
        environment.reset(Seeds.derive(task.seed(), Streams.ROUND, round.index(), Streams.CHANNEL));
        Tally tally = new Tally(problem.limitCount());
        for (long episode = 0; episode < episodes; episode++) {
            playEpisode((state, history) -> agent.act(state, history, round), true, tally);
        }
        return tally;
    }

    private Tally measure(Mixture policy, long episodes) {
        Tally total = new Tally(problem.limitCount());
        while (total.episodes() < episodes) {
            if (piecesUsed == pieces.size()) {
                pieces.add(playPiece(policy, Math.min(episodes - total.episodes(), PIECE_STEPS / problem.slots())));
            }
            Tally piece = pieces.get(piecesUsed++);
            total.add(piece);
            episodesMeasured += piece.episodes();
            checkpoint(false);
        }
        return total;
    }

    private Tally playPiece(Mixture policy, long episodes) {
        UniformRandomProvider random = Seeds.stream(task.seed(), Streams.MEASUREMENT, pieces.size());
        environment.reset(Seeds.derive(task.seed(), Streams.MEASUREMENT, pieces.size(), Streams.CHANNEL));
        Tally tally = new Tally(problem.limitCount());
        for (long episode = 0; episode < episodes; episode++) {
            playEpisode(policy.draw(random.nextDouble()), false, tally);
        }
        return tally;
    }

    private void playEpisode(Policy policy, boolean learning, Tally tally) {
        State state = environment.reset();
        int history = 0;
        double packets = 0;
        while (state.slotsLeft() > 0) {
            int action = policy.action(state, history);
            Step step = environment.step(action);
            if (learning) {
                task.experience().add(history, action, step.acks());
                agent.observe(state, history, action, step.acks());
            }
            packets += problem.reward(action, step.acks());
            history = task.history().next(history, action, step.acks());
            state = step.state();
        }
        tally.add(packets, state);
    }
}

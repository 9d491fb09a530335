package org.nomarl.agents;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.nomarl.env.Environment;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.MixturePlayer;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.Contexts;
import org.nomarl.planning.internal.pass.ForwardPass;

/** Trains on a true channel, and scores exactly, from outside the learners. */
final class Trials {
    static final Scenario PAPER = Scenarios.example("paper");
    static final double PAPER_OPTIMUM = 9.029479517;
    static final Scenario ROAD = Scenarios.example("road");
    static final double ROAD_OPTIMUM = 14.212296373;

    private Trials() {}

    /** Keys and values alternate. */
    static Settings settings(Object... pairs) {
        Settings settings = Settings.defaults();
        for (int at = 0; at + 1 < pairs.length; at += 2) {
            settings = settings.with(pairs[at].toString(), pairs[at + 1]);
        }
        return settings;
    }

    static TrainingResult train(Scenario scenario, String agent, Object... pairs) {
        return Trainer.of(agent, settings(pairs)).train(new NomaEnvironment(scenario), TrainingListener.silent());
    }

    static Score exactly(Scenario scenario, Mixture policy) {
        double[] failures = new Receiver(scenario).failureProbabilities();
        return ForwardPass.score(
                policy,
                new AckModel(
                        scenario.problem(),
                        policy.history(),
                        Contexts.one(scenario.problem()),
                        (signal, history, context) -> new double[] {failures[signal.id()]}),
                ForwardPass.EVERY_STATE,
                null);
    }

    static Score simulated(Scenario scenario, Mixture policy, long episodes) {
        return new Episodes(new NomaEnvironment(scenario), policy.history(), 256, 99)
                .play(episodes, new MixturePlayer(policy, Seeds.stream(99)))
                .score();
    }

    /** A log of the policy, with a random action in this share of the slots. */
    static LogSummary log(Scenario scenario, Policy policy, double epsilon, int slots, long seed) {
        Environment environment = new NomaEnvironment(scenario);
        Random random = new Random(seed);
        List<LoggedSlot> log = new ArrayList<>();
        environment.reset(seed);
        for (int episode = 1; log.size() < slots; episode++) {
            State state = environment.reset();
            for (int slot = 1; state.slotsLeft() > 0; slot++) {
                int action = random.nextDouble() < epsilon
                        ? random.nextInt(scenario.problem().actions().size())
                        : policy.action(state, 0);
                Step step = environment.step(action);
                log.add(new LoggedSlot(episode, slot, action, step.acks()));
                state = step.state();
            }
        }
        return LogSummary.of(log, scenario.problem());
    }

    static LogSummary randomLog(Scenario scenario, int slots, long seed) {
        return log(scenario, (state, history) -> 0, 1, slots, seed);
    }

    static TrainingListener stoppingAt(double stopAt) {
        return new TrainingListener() {
            @Override
            public void progress(double share) {
                if (share >= stopAt) {
                    throw new IllegalStateException("stopped");
                }
            }
        };
    }

    /** The share of {@code road}'s optimum; 0 unless the limit was confirmed and is kept. */
    static double confirmedShareOfRoad(TrainingResult result) {
        Score exact = exactly(ROAD, result.policy());
        return result.confirmed() && exact.keepsLimits(ROAD.problem()) ? exact.throughput() / ROAD_OPTIMUM : 0;
    }
}

package org.nomarl.agents.internal.modelfree;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.network.ScorePolicy;
import org.nomarl.models.internal.play.Slot;

/** Model-free DQN (Mnih et al., 2015): explores by softmax and ε, and feeds {@link DqnUpdate} from a replay buffer. */
public final class Dqn implements Learner {
    private static final int STEPS_PER_UPDATE = 256;
    private static final int STEPS_PER_WAVE = 2048;
    private static final int TARGET_INTERVAL = 8;
    private static final double FINAL_RATE_SHARE = 0.05;
    private static final double FINAL_TEMPERATURE_SHARE = 0.3;

    /** The common DQN settings, with those that only model-free DQN has. */
    public record Setup(DqnSettings dqn, int replaySize, double temperature, Objectives objectives, Epsilon epsilon) {
        public static Setup read(SettingsReader reader) {
            boolean textbook = reader.isTextbook();
            return new Setup(
                    DqnSettings.read(
                            reader,
                            NetworkSettings.read(reader, 2, 64, "units in each", textbook ? 1e-3 : 5e-3),
                            1024,
                            "gradient updates; 0 for one per " + STEPS_PER_UPDATE + " steps of learning",
                            TARGET_INTERVAL),
                    reader.integer("replaySize", 1_000_000, 1, 10_000_000, "the latest slots that are kept"),
                    reader.number(
                            "temperature",
                            textbook ? 0 : 0.4,
                            0,
                            100,
                            "explore by a softmax over the values, at first at this share of a slot's reward"),
                    Objectives.read(reader),
                    Epsilon.read(reader, textbook ? 1 : 0.3, 0.02));
        }
    }

    private final LearnerInfo info;
    private final Setup setup;
    private final DqnSettings settings;
    private final DqnUpdate update;
    private final ReplayBuffer buffer;
    private final DoubleArrayList losses = new DoubleArrayList();
    private PerActionQ q;
    private @Nullable Behaviour behaviour;
    private long stepsThisRound;
    private long stepsLearned;

    public Dqn(LearnerInfo info, Setup setup) {
        this.info = info;
        this.setup = setup;
        settings = setup.dqn();
        q = priced(
                settings.network().encoder(info, ObservationEncoder.Inputs.SLACK, true),
                new Lagrangian(new double[info.problem().limits().size()]));
        Behaviour.checkOutputs(q.scores().outputCount(), settings.batchSize());
        update = new DqnUpdate(
                new DqnUpdate.Rule(
                        settings.doubleQ(),
                        settings.targetInterval() > 0 ? settings.targetInterval() : TARGET_INTERVAL,
                        false,
                        Double.POSITIVE_INFINITY,
                        0),
                new TrainedNetwork(
                        settings.network().architecture(info, 2, 64),
                        q.encoder().size(),
                        q.scores().outputCount(),
                        Seeds.stream(info.seed(), Streams.WEIGHTS),
                        NetworkSettings.MODEL_FREE_OUTPUT_SCALE),
                q.scale());
        buffer = new ReplayBuffer(info.problem(), setup.replaySize());
    }

    private PerActionQ priced(ObservationEncoder encoder, Lagrangian prices) {
        return PerActionQ.of(info, encoder, setup.objectives().prices(prices), settings.duelling());
    }

    @Override
    public int parallelEpisodes() {
        return STEPS_PER_WAVE / info.problem().slots();
    }

    @Override
    public void beginRound(Round round) {
        q = priced(q.encoder(), round.prices());
        behaviour = null;
        stepsThisRound = 0;
        stepsLearned = 0;
        losses.clear();
    }

    @Override
    public JointAction[] act(State[] states, int[] histories, Round round) {
        if (states[0].slotsLeft() == info.problem().slots() && 2 * (stepsThisRound - stepsLearned) >= STEPS_PER_WAVE) {
            catchUp(round, settings.updates() > 0 ? losses.size() : stepsThisRound / STEPS_PER_UPDATE);
        }
        if (behaviour == null) {
            behaviour = behaviour(round);
        }
        JointAction[] actions = behaviour.draw(states, histories, round.random(), (lane, observation, part) -> {});
        Arrays.setAll(
                actions,
                lane -> setup.epsilon().explores(round) ? q.encoder().parts().any(round.random()) : actions[lane]);
        return actions;
    }

    private Behaviour behaviour(Round round) {
        double temperature =
                info.scales().rewardUnit() * (1e-6 + setup.temperature() * round.falling(FINAL_TEMPERATURE_SHARE));
        ActionScores scores = q.scores();
        return new Behaviour(info, update.networkFor(q), q.encoder(), (outputs, offset, choice) ->
                (float) (scores.value(outputs, offset, choice) / temperature));
    }

    @Override
    public void observe(Slot slot) {
        buffer.add(slot);
        stepsThisRound++;
    }

    /** Learns until the round has had this many updates. */
    private void catchUp(Round round, long updates) {
        double learningRate =
                settings.network().learningRate() * settings.network().annealed(round, FINAL_RATE_SHARE);
        double[] grading = setup.objectives().grading(round);
        while (losses.size() < updates && buffer.size() > 0) {
            List<DqnUpdate.Sample<Integer>> batch = new ArrayList<>(settings.batchSize());
            for (Slot slot : buffer.draw(settings.batchSize(), round.random())) {
                batch.add(q.sample(
                        slot,
                        round.random(),
                        setup.objectives().earned(info.problem(), slot, round.prices(), grading)));
            }
            losses.add(update.learn(q, batch, learningRate));
            behaviour = null;
        }
        stepsLearned = stepsThisRound;
    }

    @Override
    public double learn(Round round) {
        catchUp(
                round,
                settings.updates() > 0
                        ? round.partOf(settings.updates(), info.rounds())
                        : Math.max(1, stepsThisRound / STEPS_PER_UPDATE));
        return Arrays.stream(losses.toArray()).average().orElse(0);
    }

    @Override
    public Policy greedyPolicy() {
        TrainedNetwork network = update.networkFor(q);
        return info.compact(
                new ScorePolicy(q.encoder(), q.scores(), info.tabulates() ? network.lend() : network.freeze()));
    }

    @Override
    public Optional<Policy> lentPolicy() {
        return Optional.of(
                new ScorePolicy(q.encoder(), q.scores(), update.networkFor(q).lend()));
    }

    @Override
    public void save(DataOutput out) throws IOException {
        update.save(out);
        buffer.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        update.restore(in);
        buffer.restore(in);
    }

    @Override
    public void close() {
        update.close();
    }
}

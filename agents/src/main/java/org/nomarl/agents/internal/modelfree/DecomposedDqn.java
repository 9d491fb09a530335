package org.nomarl.agents.internal.modelfree;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.internal.decomposed.DecomposedQ;
import org.nomarl.models.internal.decomposed.GreedyMatching;
import org.nomarl.models.internal.decomposed.Layout;
import org.nomarl.models.internal.play.Slot;

/**
 * DQN (Mnih et al., 2015) for the values of a {@link DecomposedQ}. One network maps any user's state to its W and its m
 * for each rate. Slots are replayed from a buffer, and Adam descends
 *
 * <pre>
 * L = mean over the users' transitions of  w · (W(s_k) + g · m(s_k, rate) − y)²,   y = r_k + V_k(s′)
 * </pre>
 *
 * The target network is a table of the outputs for every user's states, which follows the network by Polyak averaging,
 * and is also what acts. Values near a deadline are far larger than the differences that decide most slots. So a value
 * is the sinh of an output (Pohlen et al., 2018, rescale values alike), and the weight w falls with the value's size.
 */
final class DecomposedDqn implements DecomposedLearner.Values {
    private static final int STEPS_PER_UPDATE = 256;
    private static final int REPLAYED_SLOTS = 100_000;
    private static final double FINAL_RATE_SHARE = 0.05;

    /** At its first rate, the target would be renewed this often in a run, and more for each slot that values cross. */
    private static final double RENEWALS = 250;

    private static final double RENEWALS_PER_SLOT = 5;
    private static final double FINAL_POLYAK_SHARE = 0.3;

    /** A batch's copies of one state and rate share their weight to this power, so that rare ones are fitted too. */
    private static final double BALANCE = 0.3;

    /** The gates learn at half their rate after this many updates. Before, the values would mislead them. */
    private static final double FEW_UPDATES = 100;

    private final Problem problem;
    private final NetworkSettings settings;
    private final Objectives objectives;
    private final UserInputs inputs;
    private final int outputs;
    private final int slotsPerBatch;
    private final double polyakRate;

    /** The reward that a small output of 1 stands for: half of what one subchannel can earn in a slot. */
    private final double unit;

    private final TrainedNetwork network;
    private final ReplayBuffer buffer;
    private long steps;
    private long updates;

    DecomposedDqn(LearnerInfo info, Dqn.Setup setup, Layout layout) {
        problem = info.problem();
        settings = setup.dqn().network();
        objectives = setup.objectives();
        inputs = new UserInputs(layout, settings.slack());
        outputs = inputs.columns;
        // A slot holds a transition for every user, but only the served users' say much.
        slotsPerBatch = Math.max(
                1, setup.dqn().batchSize() / Math.max(4, problem.processes().size() / 2));
        polyakRate = Math.min(
                1, (RENEWALS + RENEWALS_PER_SLOT * problem.slots()) * STEPS_PER_UPDATE / Math.max(1, info.steps()));
        unit = info.scales().rewardUnit() / problem.subchannels() / 2;
        network = new TrainedNetwork(
                settings.architecture(info, 2, 64),
                inputs.width,
                outputs,
                Seeds.stream(info.seed(), Streams.WEIGHTS),
                0);
        buffer = new ReplayBuffer(problem, REPLAYED_SLOTS);
    }

    @Override
    public void beforeEpisodes(DecomposedQ q, GreedyMatching greedy, Round round) {
        long due = steps / STEPS_PER_UPDATE - updates;
        if (due == 0 || problem.processes().isEmpty()) {
            return;
        }
        double learningRate = settings.learningRate() * settings.annealed(round, FINAL_RATE_SHARE);
        for (; updates < steps / STEPS_PER_UPDATE; updates++) {
            descend(q, targets(q, greedy, buffer.draw(slotsPerBatch, round.random()), round), learningRate);
        }
        moveTarget(q, 1 - Math.pow(1 - polyakRate * settings.annealed(round, FINAL_POLYAK_SHARE), (double) due));
    }

    /** Each user's transition, with V_k(s′) from the greedy matching of the target network. */
    private List<UserTransition> targets(DecomposedQ q, GreedyMatching greedy, List<Slot> slots, Round round) {
        State[] nexts = slots.stream()
                .filter(slot -> !slot.terminated())
                .map(Slot::next)
                .toArray(State[]::new);
        // The last row stays 0, for the slots that end an episode.
        float[][] nextValues = new float[nexts.length + 1][problem.processes().size()];
        if (nexts.length > 0) {
            greedy.choose(nexts, new long[nexts.length], nextValues, null);
        }
        double[] grading = objectives.grading(round);
        List<UserTransition> batch = new ArrayList<>();
        int next = 0;
        for (Slot slot : slots) {
            Collections.addAll(
                    batch, UserTransition.of(q, slot, nextValues[slot.terminated() ? nexts.length : next++], grading));
        }
        return batch;
    }

    private void descend(DecomposedQ q, List<UserTransition> batch, double learningRate) {
        // Many transitions share a state, so the network sees each distinct one once.
        IntIntHashMap places = new IntIntHashMap();
        IntIntHashMap copies = new IntIntHashMap();
        FloatArrayList rows = new FloatArrayList();
        float[] placesOfW = new float[batch.size()];
        float[] placesOfM = new float[batch.size()];
        float[] gates = new float[batch.size()];
        float[] targets = new float[batch.size()];
        float[] weights = new float[batch.size()];
        for (int at = 0; at < targets.length; at++) {
            UserTransition step = batch.get(at);
            int row = inputs.firstRow[step.process().index()] + step.row();
            if (places.putIfAbsent(row, places.size())) {
                rows.add(inputs.all, row * inputs.width, inputs.width);
            }
            placesOfW[at] = (float) (places.get(row) * outputs);
            placesOfM[at] = placesOfW[at] + (float) step.column();
            copies.addTo((int) placesOfM[at], 1);
            gates[at] = (float) step.gate(q);
            targets[at] = (float) (step.target() / unit);
            weights[at] = (float) (unit / (unit + Math.abs(step.waiting(q)) + Math.abs(step.value(q))));
        }
        for (int at = 0; at < weights.length; at++) {
            weights[at] /= (float) (weights.length * Math.pow(copies.get((int) placesOfM[at]), BALANCE));
        }
        network.descend(rows.toArray(), places.size(), learningRate, (given, tensors) -> {
            NDArray values = given.flatten().sinh();
            NDArray waiting = values.gather(tensors.of(placesOfW).toType(DataType.INT64, false), 0);
            NDArray served = values.gather(tensors.of(placesOfM).toType(DataType.INT64, false), 0);
            NDArray error = waiting.add(served.mul(tensors.of(gates))).sub(tensors.of(targets));
            return error.mul(error).dot(tensors.of(weights));
        });
    }

    /** Moves the tables by this share of the way to the network's values. */
    private void moveTarget(DecomposedQ q, double share) {
        float[] given = network.outputs(inputs.all, inputs.rows());
        for (UserProcess process : problem.processes()) {
            float[] values = q.values()[process.index()];
            int width = q.layout().width(process.user());
            for (int at = 0; at < values.length; at++) {
                float output = given[(inputs.firstRow[process.index()] + at / width) * outputs + at % width];
                values[at] += (float) (share * (unit * Math.sinh(output) - values[at]));
            }
        }
    }

    @Override
    public void observe(Slot slot) {
        buffer.add(slot);
        steps++;
    }

    @Override
    public double sureness(DecomposedQ q, UserTransition step) {
        return updates / (updates + FEW_UPDATES);
    }

    @Override
    public void save(DataOutput out) throws IOException {
        out.writeLong(steps);
        out.writeLong(updates);
        network.save(out);
        buffer.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        steps = in.readLong();
        updates = in.readLong();
        network.restore(in);
        buffer.restore(in);
    }

    @Override
    public void close() {
        network.close();
    }
}

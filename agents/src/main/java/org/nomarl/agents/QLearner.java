package org.nomarl.agents;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.internal.Binary;
import org.nomarl.models.internal.network.ActionMenu;
import org.nomarl.models.internal.network.Adam;
import org.nomarl.models.internal.network.NetworkDesign;
import org.nomarl.models.internal.network.NetworkPolicy;
import org.nomarl.models.internal.network.QHead;
import org.nomarl.models.internal.network.TorchNetwork;

/** The online and the target network with their optimiser: one gradient update at a time. */
final class QLearner implements AutoCloseable {
    /** Errors in values up to this many slots' packets count fully; in larger ones, relative to the value. */
    private static final double PRECISE_SLOTS = 4;

    private final Task task;
    private final DqnSettings settings;
    private final NetworkDesign design;
    private final QHead head;
    private final double rewardUnit;
    private final TorchNetwork online;
    private final TorchNetwork target;
    private final Adam optimiser;
    private final int rows;
    private final Sample[] batch;
    private final State[] nextStates;
    private final double[] targets;
    private final float[] inputs;
    private final float[] onlineOutputs;
    private final float[] targetOutputs;
    private final float[] outputSlopes;
    private final float[] gradient;
    private final double[] partValues;
    private final double[] partSlopes;
    private float[] parameters;
    private QHead.Valuation valuation;
    private long updatesThisRound;

    QLearner(Task task, DqnSettings settings) {
        this.task = task;
        this.settings = settings;
        design = settings.design(task);
        head = design.head();
        rewardUnit = PrimalDual.rewardUnit(task.problem(), task.actions());
        rows = settings.batchSize();
        parameters = design.initialParameters(Seeds.stream(task.seed(), Streams.WEIGHTS));
        valuation = new QHead.Valuation(new double[task.problem().limitCount()], rewardUnit);
        online = new TorchNetwork(design, rows);
        target = new TorchNetwork(design, rows);
        optimiser = new Adam(parameters.length);
        batch = new Sample[rows];
        nextStates = new State[rows];
        targets = new double[rows];
        inputs = new float[rows * design.width(0)];
        onlineOutputs = new float[rows * head.outputCount()];
        targetOutputs = new float[onlineOutputs.length];
        outputSlopes = new float[onlineOutputs.length];
        gradient = new float[parameters.length];
        partValues = new double[head.partCount()];
        partSlopes = new double[head.partCount()];
    }

    QHead head() {
        return head;
    }

    /** Begins a round. Outputs must resolve single packets and span whole penalties, so their unit lies between the two; the last layer is rescaled to keep its meaning. */
    void price(double[] multipliers) {
        double scale = rewardUnit
                + Math.sqrt(rewardUnit * Arrays.stream(multipliers).average().orElse(0)) / 2;
        float factor = (float) (valuation.scale() / scale);
        for (int at = design.offset(design.layerCount() - 1); at < parameters.length; at++) {
            parameters[at] *= factor;
        }
        valuation = new QHead.Valuation(multipliers.clone(), scale);
        updatesThisRound = 0;
    }

    NetworkPolicy policy(List<ActionMenu> menus) {
        return new NetworkPolicy(design, parameters, valuation, menus);
    }

    /** Learns from one batch, and returns its mean squared error in packets². */
    double update(Sampler sampler, List<ActionMenu> menus, double learningRate) {
        if (updatesThisRound++ % settings.targetInterval() == 0) {
            target.load(parameters);
        }
        online.load(parameters);
        Arrays.setAll(batch, row -> row % 2 == 0 ? sampler.played() : sampler.offered());
        computeTargets(menus);
        for (int row = 0; row < rows; row++) {
            design.encoder().encode(batch[row].state(), batch[row].history(), inputs, row * design.width(0));
        }
        online.forward(inputs, onlineOutputs);
        Arrays.fill(outputSlopes, 0);
        double loss = 0;
        for (int row = 0; row < rows; row++) {
            loss += addSlopes(row, menus) / rows;
        }
        online.backward(outputSlopes, gradient);
        optimiser.step(parameters, gradient, learningRate);
        // A loss past single precision has overflowed the optimiser, and must count as diverged.
        return (float) loss;
    }

    private int nextHistory(int row) {
        return task.history().next(batch[row].history(), batch[row].action(), batch[row].acks());
    }

    private void computeTargets(List<ActionMenu> menus) {
        for (int row = 0; row < rows; row++) {
            nextStates[row] = task.problem().next(batch[row].state(), batch[row].action(), batch[row].acks());
            design.encoder().encode(nextStates[row], nextHistory(row), inputs, row * design.width(0));
        }
        target.forward(inputs, targetOutputs);
        if (settings.doubleQ()) {
            online.forward(inputs, onlineOutputs);
        }
        // Taking the best slot's packets off every future slot changes no choice, and keeps values small.
        double baseline = 0;
        for (float reward : menus.get(0).rewards()) {
            baseline = Math.max(baseline, reward);
        }
        for (int row = 0; row < rows; row++) {
            targets[row] = task.problem().reward(batch[row].action(), batch[row].acks())
                    + (nextStates[row].slotsLeft() == 0
                            ? -penalty(nextStates[row])
                            : bounded(bestValue(row, menus.get(nextHistory(row))) - baseline, nextStates[row]));
        }
    }

    /**
     * Against the baseline, no future is better than 0 or worse than giving up on every payload. Holding targets to
     * that stops an overestimate from feeding on itself over a long horizon.
     */
    private double bounded(double value, State state) {
        return settings.factored() && task.history().slots() == 0
                ? Math.max(-penalty(state), Math.min(0, value))
                : value;
    }

    private double penalty(State last) {
        double penalty = 0;
        for (int limit = 0; limit < valuation.multipliers().length; limit++) {
            penalty += last.backlog(limit) > 0 ? valuation.multipliers()[limit] : 0;
        }
        return penalty;
    }

    private double bestValue(int row, ActionMenu menu) {
        int offset = row * head.outputCount();
        head.partValues(
                nextStates[row], valuation, settings.doubleQ() ? onlineOutputs : targetOutputs, offset, partValues);
        int best = menu.best(partValues);
        head.partValues(nextStates[row], valuation, targetOutputs, offset, partValues);
        return menu.value(best, partValues);
    }

    /** Adds one row's slopes, and returns its squared error. */
    private double addSlopes(int row, List<ActionMenu> menus) {
        Sample sample = batch[row];
        int offset = row * head.outputCount();
        head.partValues(sample.state(), valuation, onlineOutputs, offset, partValues);
        int[] parts = head.parts(sample.action(), sample.acks());
        double error = head.knownReward(sample.action(), sample.acks()) + partValues[0] - targets[row];
        double size = Math.abs(partValues[0]);
        for (int part : parts) {
            error += partValues[part];
            size += Math.abs(partValues[part]);
        }
        double slope = (settings.huber() ? Math.max(-1, Math.min(1, error)) : error) / valuation.scale();
        // Nearly lost states would drown out the rest. The weight does not depend on the target, so it adds no bias.
        slope /= settings.relativeErrors() ? 1 + size / (PRECISE_SLOTS * rewardUnit) : 1;
        Arrays.fill(partSlopes, 0);
        if (settings.conservatism() > 0 && row % 2 == 0) {
            pushDown(menus.get(sample.history()));
            slope -= settings.conservatism();
        }
        partSlopes[0] += slope;
        for (int part : parts) {
            partSlopes[part] += slope;
        }
        head.addOutputSlopes(sample.state(), partSlopes, outputSlopes, offset);
        return error * error;
    }

    /** The slope of CQL's log-sum-exp over the actions on offer. */
    private void pushDown(ActionMenu menu) {
        double highest = menu.value(menu.best(partValues), partValues);
        double[] weights = new double[menu.size()];
        double total = 0;
        for (int entry = 0; entry < weights.length; entry++) {
            weights[entry] = Math.exp(menu.value(entry, partValues) - highest);
            total += weights[entry];
        }
        for (int entry = 0; entry < weights.length; entry++) {
            menu.addSlopes(entry, settings.conservatism() * weights[entry] / total, partSlopes);
        }
    }

    /** Each round starts with a fresh copy to the target network, so that one needs no saving. */
    void save(DataOutput out) throws IOException {
        Binary.write(out, parameters);
        out.writeDouble(valuation.scale());
        optimiser.save(out);
    }

    void restore(DataInput in) throws IOException {
        parameters = Binary.readFloats(in);
        valuation = new QHead.Valuation(valuation.multipliers(), in.readDouble());
        optimiser.restore(in);
    }

    @Override
    public void close() {
        online.close();
        target.close();
    }
}

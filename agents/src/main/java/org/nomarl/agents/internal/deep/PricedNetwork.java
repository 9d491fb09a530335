package org.nomarl.agents.internal.deep;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.torch.TorchNetwork;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.NetworkDesign;
import org.nomarl.models.internal.network.QHead;

/** A Q-network that learns from shared experience, with its target network and the worth of its outputs. */
final class PricedNetwork implements AutoCloseable {
    private final NetworkDesign design;
    private final double rewardUnit;
    private final int targetInterval;
    private final TrainedNetwork online;
    private final TorchNetwork target;
    private QHead.Valuation valuation;
    private long updatesThisRound;

    PricedNetwork(Briefing briefing, NetworkDesign design, Architecture architecture, int targetInterval) {
        this.design = design;
        this.targetInterval = targetInterval;
        rewardUnit = briefing.scales().rewardUnit();
        online = new TrainedNetwork(
                architecture,
                design.encoder().size(),
                design.head().outputCount(),
                Seeds.stream(briefing.seed(), Streams.WEIGHTS));
        target = online.twin();
        valuation = new QHead.Valuation(new double[briefing.problem().limitCount()], rewardUnit);
    }

    /**
     * Begins a round. Outputs must resolve single packets and span whole penalties, so their unit lies between the two;
     * the last layer is rescaled to keep its meaning.
     */
    void price(double[] multipliers) {
        double scale = rewardUnit
                + Math.sqrt(rewardUnit * Arrays.stream(multipliers).average().orElse(0)) / 2;
        online.scaleOutputs((float) (valuation.scale() / scale));
        valuation = new QHead.Valuation(multipliers.clone(), scale);
        updatesThisRound = 0;
    }

    /** Each round starts with a fresh copy to the target network, so that one needs no saving. */
    void beginUpdate() {
        if (updatesThisRound++ % targetInterval == 0) {
            online.copyTo(target);
        }
    }

    NetworkDesign design() {
        return design;
    }

    QHead.Valuation valuation() {
        return valuation;
    }

    TrainedNetwork online() {
        return online;
    }

    /** Values one observation, by choosing with one row of outputs and valuing with another. */
    interface Valuer {
        double value(Observation observation, float[] choosing, float[] valuing, int offset);
    }

    double[] valuesOf(List<Observation> observations, boolean doubleQ, Valuer valuer) {
        float[] inputs = design.encoder().encode(observations);
        float[] valuing = target.outputs(inputs, observations.size());
        float[] choosing = doubleQ ? online.outputs(inputs, observations.size()) : valuing;
        double[] values = new double[observations.size()];
        Arrays.setAll(
                values,
                row -> observations.get(row).state().slotsLeft() == 0
                        ? valuation.ofGivingUp(observations.get(row).state())
                        : valuer.value(
                                observations.get(row),
                                choosing,
                                valuing,
                                row * design.head().outputCount()));
        return values;
    }

    void save(DataOutput out) throws IOException {
        online.saveWeights(out);
        out.writeDouble(valuation.scale());
        online.saveOptimiser(out);
    }

    void restore(DataInput in) throws IOException {
        online.restoreWeights(in);
        valuation = new QHead.Valuation(valuation.multipliers(), in.readDouble());
        online.restoreOptimiser(in);
    }

    @Override
    public void close() {
        online.close();
        target.close();
    }
}

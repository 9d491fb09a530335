package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.Binary;

/**
 * The greedy policy of a frozen Q-network. It runs in plain Java, which for single states is far faster than a call
 * into the engine, and lets a saved policy be scored without loading PyTorch.
 */
public final class NetworkPolicy implements Policy {
    private final NetworkDesign design;
    private final QHead.Valuation valuation;
    private final List<ActionMenu> menus;
    /** By layer, then input with the biases last: rows of their own are what the JIT can vectorise. */
    private final float[][][] weights;

    /** There is one menu per history code. */
    public NetworkPolicy(NetworkDesign design, float[] parameters, QHead.Valuation valuation, List<ActionMenu> menus) {
        this.design = design;
        this.valuation = valuation;
        this.menus = List.copyOf(menus);
        weights = new float[design.layerCount()][][];
        for (int layer = 0; layer < weights.length; layer++) {
            int start = design.offset(layer);
            int outputs = design.width(layer + 1);
            weights[layer] = new float[design.width(layer) + 1][];
            Arrays.setAll(
                    weights[layer],
                    input -> Arrays.copyOfRange(parameters, start + input * outputs, start + (input + 1) * outputs));
        }
    }

    @Override
    public int action(State state, int history) {
        float[] inputs = new float[design.width(0)];
        design.encoder().encode(state, history, inputs, 0);
        double[] partValues = new double[design.head().partCount()];
        design.head().partValues(state, valuation, outputs(inputs), 0, partValues);
        ActionMenu menu = menus.get(history);
        return menu.actions()[menu.best(partValues)];
    }

    float[] outputs(float[] inputs) {
        float[] activations = inputs;
        for (float[][] layer : weights) {
            float[] sums = layer[activations.length].clone();
            for (int input = 0; input < activations.length; input++) {
                // Inputs are never negative, so this test is the ReLU for hidden layers and a saving for the first.
                if (activations[input] > 0) {
                    addScaled(sums, layer[input], activations[input]);
                }
            }
            activations = sums;
        }
        return activations;
    }

    private static void addScaled(float[] sums, float[] row, float factor) {
        for (int output = 0; output < sums.length; output++) {
            sums[output] += factor * row[output];
        }
    }

    public void write(DataOutput out) throws IOException {
        design.write(out);
        FloatBuffer parameters = FloatBuffer.allocate(design.parameterCount());
        Arrays.stream(weights).flatMap(Arrays::stream).forEach(parameters::put);
        Binary.write(out, parameters.array());
        Binary.write(out, valuation.multipliers());
        out.writeDouble(valuation.scale());
        for (ActionMenu menu : menus) {
            menu.write(out);
        }
    }

    public static NetworkPolicy read(DataInput in, Problem problem, History history) throws IOException {
        NetworkDesign design = NetworkDesign.read(in, problem, history);
        float[] parameters = Binary.readFloats(in);
        QHead.Valuation valuation = new QHead.Valuation(Binary.readDoubles(in), in.readDouble());
        Binary.require(
                parameters.length == design.parameterCount() && valuation.multipliers().length == problem.limitCount(),
                "the network does not match the scenario");
        List<ActionMenu> menus = new ArrayList<>();
        while (menus.size() < history.size()) {
            menus.add(ActionMenu.read(in, problem, design.head().partCount()));
        }
        return new NetworkPolicy(design, parameters, valuation, menus);
    }
}

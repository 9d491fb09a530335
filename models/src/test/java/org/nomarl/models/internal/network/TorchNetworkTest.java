package org.nomarl.models.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.engine.Engine;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.GradientCollector;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.History;

class TorchNetworkTest {
    private static final int ROWS = 5;
    private static final Problem PROBLEM = Scenarios.example("three").problem();
    private final NetworkDesign design = new NetworkDesign(
            PROBLEM, History.none(), IntStream.range(0, 2808).toArray(), new int[] {50, 7}, true, true);
    private final Random random = new Random(1);
    private final float[] parameters = draw(design.parameterCount(), -0.5f);
    private final float[] inputs = draw(ROWS * design.width(0), 0);
    private final float[] outputs = new float[ROWS * design.head().outputCount()];

    private float[] draw(int count, float lowest) {
        float[] values = new float[count];
        for (int at = 0; at < count; at++) {
            values[at] = lowest + random.nextFloat();
        }
        return values;
    }

    @Test
    void theEngineAndPlainJavaGiveTheSameOutputs() {
        try (TorchNetwork network = new TorchNetwork(design, ROWS)) {
            network.load(parameters);
            network.forward(inputs, outputs);
        }
        NetworkPolicy policy = new NetworkPolicy(design, parameters, new QHead.Valuation(new double[2], 1), List.of());
        assertThat(policy.outputs(Arrays.copyOf(inputs, design.width(0))))
                .containsExactly(Arrays.copyOf(outputs, design.head().outputCount()), within(1e-4f));
    }

    @Test
    void theBackwardPassMatchesAutograd() {
        float[] slopes = draw(outputs.length, -0.5f);
        float[] gradient = new float[parameters.length];
        try (TorchNetwork network = new TorchNetwork(design, ROWS)) {
            network.load(parameters);
            network.forward(inputs, outputs);
            network.backward(slopes, gradient);
        }
        try (NDManager manager = Torch.newManager();
                GradientCollector collector = Engine.getEngine("PyTorch").newGradientCollector()) {
            NDArray all = manager.create(parameters);
            all.setRequiresGradient(true);
            NDArray signal = manager.create(inputs, new Shape(ROWS, design.width(0)));
            for (int layer = 0; layer < design.layerCount(); layer++) {
                int biases = design.offset(layer + 1) - design.width(layer + 1);
                signal = ai.djl.nn.Activation.relu(signal)
                        .matMul(all.get("{}:{}", design.offset(layer), biases).reshape(design.width(layer), -1))
                        .add(all.get("{}:{}", biases, design.offset(layer + 1)));
            }
            collector.backward(
                    signal.mul(manager.create(slopes, signal.getShape())).sum());
            assertThat(gradient).containsExactly(all.getGradient().toFloatArray(), within(1e-4f));
        }
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void eachHeadsSlopesAreTheTransposeOfItsValues(boolean factored, boolean duelling) {
        QHead head = new NetworkDesign(
                        PROBLEM, History.none(), IntStream.range(0, 300).toArray(), new int[] {4}, factored, duelling)
                .head();
        State state = new State(3, 5, 1);
        float[] anyOutputs = draw(head.outputCount(), -0.5f);
        double[] partSlopes = random.doubles(head.partCount()).toArray();
        partSlopes[0] = 1;
        double[] values = new double[head.partCount()];
        float[] outputSlopes = new float[head.outputCount()];
        head.partValues(state, new QHead.Valuation(new double[2], 1), anyOutputs, 0, values);
        head.addOutputSlopes(state, partSlopes, outputSlopes, 0);
        assertThat(IntStream.range(0, values.length)
                        .mapToDouble(part -> values[part] * partSlopes[part])
                        .sum())
                .isCloseTo(
                        IntStream.range(0, anyOutputs.length)
                                .mapToDouble(output -> anyOutputs[output] * outputSlopes[output])
                                .sum(),
                        within(1e-4));
    }
}

package org.nomarl.models.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.History;

class TorchNetworkTest {
    private static final int ROWS = 5;
    private static final Problem PROBLEM = Scenarios.example("three").problem();
    private static final int INPUTS = 9;
    private static final int OUTPUTS = 4;

    private final Random random = new Random(1);
    private final float[] inputs = draw(ROWS * INPUTS, 0);

    private float[] draw(int count, float lowest) {
        float[] values = new float[count];
        for (int at = 0; at < count; at++) {
            values[at] = lowest + random.nextFloat();
        }
        return values;
    }

    @ParameterizedTest
    @EnumSource
    void theEngineAndPlainJavaGiveTheSameOutputs(Nonlinearity activation) {
        Architecture architecture = new Architecture(new int[] {50, 7}, activation, null);
        try (TorchNetwork network = new TorchNetwork(architecture, INPUTS, OUTPUTS)) {
            float[] parameters = draw(network.parameterCount(), -0.5f);
            network.load(parameters);
            assertThat(architecture
                            .freeze(INPUTS, OUTPUTS, network.toStored(parameters))
                            .outputs(inputs, ROWS))
                    .containsExactly(network.outputs(inputs, ROWS), within(1e-4f));
        }
    }

    @Test
    void eachPassGivesItsOwnGradient() {
        try (TorchNetwork network =
                new TorchNetwork(new Architecture(new int[] {6}, Nonlinearity.TANH, null), INPUTS, OUTPUTS)) {
            float[] parameters = draw(network.parameterCount(), -0.5f);
            float[] gradient = new float[parameters.length];
            TorchNetwork.Loss loss = (outputs, tensors) -> outputs.square().sum();
            for (int at = 0; at < parameters.length; at += 7) {
                network.load(parameters);
                float before = network.gradient(inputs, ROWS, loss, gradient);
                float slope = gradient[at];
                parameters[at] += 1e-3f;
                network.load(parameters);
                assertThat((network.gradient(inputs, ROWS, loss, gradient) - before) / 1e-3f)
                        .isCloseTo(slope, within(0.03f));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void eachHeadsCoefficientsGiveItsValues(boolean factored, boolean duelling) {
        QHead head = new NetworkDesign(
                        PROBLEM, History.none(), IntStream.range(0, 300).toArray(), factored, duelling)
                .head();
        State state = new State(3, 5, 1);
        float[] anyOutputs = draw(head.outputCount(), -0.5f);
        double[] partWeights = random.doubles(head.partCount()).toArray();
        partWeights[0] = 1;
        double[] values = new double[head.partCount()];
        float[] coefficients = new float[head.outputCount()];
        head.partValues(state, new QHead.Valuation(new double[2], 1), anyOutputs, 0, values);
        head.addCoefficients(state, partWeights, coefficients, 0);
        assertThat(IntStream.range(0, values.length)
                        .mapToDouble(part -> values[part] * partWeights[part])
                        .sum())
                .isCloseTo(
                        IntStream.range(0, anyOutputs.length)
                                .mapToDouble(output -> anyOutputs[output] * coefficients[output])
                                .sum(),
                        within(1e-4));
    }
}

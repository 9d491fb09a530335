package org.nomarl.agents.internal.torch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.Nonlinearity;

class TorchNetworkTest {
    private static final int ROWS = 5;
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
}

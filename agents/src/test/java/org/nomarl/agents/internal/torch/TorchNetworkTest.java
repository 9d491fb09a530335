package org.nomarl.agents.internal.torch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.History;
import org.nomarl.models.internal.network.ActionScores;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.NetworkDesign;
import org.nomarl.models.internal.network.Nonlinearity;
import org.nomarl.models.internal.network.QHead;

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
                float before = network.gradient(inputs, ROWS, null, loss, gradient);
                float slope = gradient[at];
                parameters[at] += 1e-3f;
                network.load(parameters);
                assertThat((network.gradient(inputs, ROWS, null, loss, gradient) - before) / 1e-3f)
                        .isCloseTo(slope, within(0.03f));
            }
        }
    }

    /** With few actions the scores are looked up, and with many the last layer computes only them. */
    @ParameterizedTest
    @CsvSource({"3, true", "3, false", "200, true", "200, false"})
    void chosenScoresAndTheirGradientAreThoseOfTheWholeOutput(int actions, boolean addsShared) {
        ActionScores layout = new ActionScores(new int[actions], 1, new Lagrangian(new double[2]));
        int[] rows = {4, 0, 4, 2};
        int[] choices = {actions - 1, 0, actions - 1, 1};
        ChosenScores chosen = new ChosenScores(layout, rows, choices, addsShared);
        long[] shared = IntStream.range(0, 3 * rows.length)
                .mapToLong(at -> (rows[at % rows.length] * 3L + at / rows.length) * layout.blockSize())
                .toArray();
        long[] own = IntStream.range(0, shared.length)
                .mapToLong(at -> shared[at] + 1 + choices[at % rows.length])
                .toArray();
        float[] targets = draw(own.length, 0);
        TorchNetwork.Loss error = (scores, tensors) ->
                scores.flatten().sub(tensors.of(targets)).square().sum();
        TorchNetwork.Loss errorOfWhole = (outputs, tensors) -> error.of(
                outputs.take(tensors.indices(own))
                        .add(outputs.take(tensors.indices(shared)).mul(tensors.scalar(addsShared ? 1 : 0))),
                tensors);

        assertThat(chosen.isSmallPartOf(ROWS)).isEqualTo(actions > 3);
        try (TorchNetwork network = new TorchNetwork(
                new Architecture(new int[] {6, 5}, Nonlinearity.TANH, null), INPUTS, layout.outputCount())) {
            network.load(draw(network.parameterCount(), -0.5f));
            float[] expected = new float[network.parameterCount()];
            float[] gradient = new float[expected.length];
            assertThat(network.gradient(inputs, ROWS, chosen, error, gradient))
                    .isCloseTo(network.gradient(inputs, ROWS, null, errorOfWhole, expected), within(1e-4f));
            assertThat(gradient).containsExactly(expected, within(1e-4f));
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

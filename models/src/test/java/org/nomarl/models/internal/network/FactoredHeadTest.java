package org.nomarl.models.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.History;

class FactoredHeadTest {
    private static final Problem PROBLEM = Scenarios.example("three").problem();

    @ParameterizedTest
    @CsvSource({"true, 1, 0", "false, 1, 0", "true, 3, 0", "false, 3, 0", "true, 1, 1"})
    void aValuesSlopesAreWhatItsOutputsCountFor(boolean duelling, int bands, int memory) {
        Random random = new Random(1);
        History history = History.of(
                PROBLEM, memory, random.ints(PROBLEM.signalCount(), 1, 5).toArray());
        int[] actions = IntStream.range(0, PROBLEM.actionCount()).toArray();
        FactoredHead head = new FactoredHead(
                new ObservationEncoder(PROBLEM, history, actions, ObservationEncoder.Inputs.RULES, new double[0][]),
                duelling,
                new int[] {bands, bands});
        State state = new State(3, 5, 1);
        Valuation free = new Valuation(PROBLEM, new Lagrangian(new double[2]), 1);
        float[] outputs = new float[head.size()];
        IntStream.range(0, outputs.length).forEach(at -> outputs[at] = random.nextFloat() - 0.5f);

        for (int action = 0; action < actions.length; action += 17) {
            Terms terms = head.terms(PROBLEM.action(action), 0, (signal, band) -> 0.1 * (1 + band + signal.user()));
            float[] slopes = new float[outputs.length];
            head.addGradient(state, terms, 1, slopes, 0);

            assertThat(IntStream.range(0, outputs.length)
                            .mapToDouble(at -> outputs[at] * slopes[at])
                            .sum())
                    .isCloseTo(terms.value(head.marginalValues(state, free, outputs, 0)), within(1e-5));
        }
    }
}

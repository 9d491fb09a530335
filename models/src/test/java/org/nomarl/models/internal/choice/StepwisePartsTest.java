package org.nomarl.models.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nomarl.env.Band;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.internal.Seeds;

class StepwisePartsTest {
    private static Problem problem(List<Integer> rates, int subchannels) {
        List<List<Double>> splits = IntStream.range(0, 30)
                .mapToObj(step -> List.of(step / 100.0, 0.6))
                .toList();
        return new Problem(
                2,
                List.of(User.reliable(2, 0.1, rates), User.throughput(List.of(0, 3)), User.throughput(rates)),
                2,
                splits,
                Band.SINGLE.withSubchannels(subchannels));
    }

    private static void walk(Parts parts, PartialAction partial, Consumer<PartialAction> done) {
        assertThat(parts.offered(partial)).isNotEmpty().isSorted();
        for (int choice : parts.offered(partial)) {
            PartialAction longer = parts.after(partial, choice);
            if (longer.action() != null) {
                done.accept(longer);
            } else {
                walk(parts, longer, done);
            }
        }
    }

    @Test
    void eachTransmissionIsBuiltInExactlyOneWay() {
        Problem problem = problem(List.of(0, 1, 2), 1);
        Parts parts = new StepwiseParts(problem);
        List<Integer> built = new ArrayList<>();

        walk(parts, PartialAction.EMPTY, partial -> built.add(partial.action().number()));

        assertThat(built.stream().sorted())
                .containsExactlyElementsOf(
                        IntStream.range(0, problem.actionCount()).boxed().toList());
        assertThat(parts.choices()).isLessThan(problem.actionCount() / 30);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void everyWalkEndsInALegalActionThatGivesItsChoicesBack(int lowestRate) {
        Parts parts = new StepwiseParts(problem(List.of(lowestRate, 2), 3));
        UniformRandomProvider random = Seeds.stream(1);
        Set<Integer> sizes = new HashSet<>();
        for (int trial = 0; trial < 3000; trial++) {
            JointAction action = parts.any(random);
            PartialAction partial = PartialAction.EMPTY;
            for (int choice : parts.choicesOf(action)) {
                assertThat(parts.offered(partial)).contains(choice);
                partial = parts.after(partial, choice);
            }
            assertThat(partial.action()).isEqualTo(action);
            sizes.add(action.transmissions().size());
        }
        assertThat(sizes).contains(0, 1, 2);
    }
}

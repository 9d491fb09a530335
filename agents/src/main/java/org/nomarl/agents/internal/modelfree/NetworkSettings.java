package org.nomarl.agents.internal.modelfree;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.Nonlinearity;
import org.nomarl.models.internal.network.ObservationEncoder;

/**
 * The settings that all networks have.
 *
 * @param layers the number of hidden layers; here and in {@code units}, 0 selects the learner's default
 * @param slack whether the inputs include how many packets the slots left could carry beyond each backlog
 */
public record NetworkSettings(
        int layers, int units, Nonlinearity activation, boolean slack, double learningRate, boolean anneal) {
    /** Small but not 0: from outputs of exactly 0, the first tiny updates would already decide the greedy policy. */
    static final double MODEL_FREE_OUTPUT_SCALE = 0.01;

    public static NetworkSettings read(
            SettingsReader reader, int layers, int units, String unitsHelp, double learningRate) {
        List<String> activations = Arrays.stream(Nonlinearity.values())
                .map(kind -> kind.name().toLowerCase(Locale.ROOT))
                .toList();
        return new NetworkSettings(
                reader.integer(
                        "hiddenLayers",
                        layers,
                        0,
                        Architecture.MOST_LAYERS,
                        "hidden layers" + (layers > 0 ? "" : "; 0 for one, or two where features are shown")),
                reader.integer("hiddenUnits", units, 0, Architecture.WIDEST, unitsHelp),
                Nonlinearity.valueOf(reader.choice("activation", activations, "between the layers: relu, tanh or silu")
                        .toUpperCase(Locale.ROOT)),
                reader.technique(
                        "slack", "feed the network how many packets the slots left could carry beyond each backlog"),
                reader.number("learningRate", learningRate, 1e-9, 1e30, "Adam's highest step size"),
                reader.technique("anneal", "lower the step size, and any entropy bonus, as the search goes"));
    }

    public Architecture architecture(LearnerInfo info, int usualLayers, int usualUnits) {
        return new Architecture(
                IntStream.range(0, layers > 0 ? layers : usualLayers)
                        .map(layer -> units > 0 ? units : usualUnits)
                        .toArray(),
                activation,
                info.network());
    }

    public ObservationEncoder encoder(LearnerInfo info, ObservationEncoder.Inputs withSlack, boolean scoresChoices) {
        return new ObservationEncoder(
                info.problem(),
                info.history(),
                info.actions(),
                slack ? withSlack : ObservationEncoder.Inputs.PLAIN,
                info.scales().knots(info.problem()),
                scoresChoices && info.isStepwise());
    }

    /** Returns the annealing factor, which falls from 1 to {@code last}, or stays 1 if annealing is off. */
    public double annealed(Round round, double last) {
        return anneal ? round.falling(last) : 1;
    }
}

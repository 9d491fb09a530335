package org.nomarl.agents.internal.deep;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.Nonlinearity;

/** The settings of a built-in network. */
record NetworkShape(int layers, int units, Nonlinearity activation) {
    /** From outputs of exactly zero, the signs of the smallest steps would already make a greedy policy. */
    static final double BLACK_BOX_OUTPUT_SCALE = 0.01;

    /** A depth or width of 0 is left for {@link #architecture} to fill in. */
    static NetworkShape read(SettingsReader reader, int layers, int units, String unitsHelp) {
        List<String> activations = Arrays.stream(Nonlinearity.values())
                .map(kind -> kind.name().toLowerCase(Locale.ROOT))
                .toList();
        return new NetworkShape(
                reader.integer(
                        "hiddenLayers",
                        layers,
                        0,
                        Architecture.MOST_LAYERS,
                        "hidden layers" + (layers > 0 ? "" : "; 0 for one, or two where features are shown")),
                reader.integer("hiddenUnits", units, 0, Architecture.WIDEST, unitsHelp),
                Nonlinearity.valueOf(reader.choice("activation", activations, "between the layers: relu, tanh or silu")
                        .toUpperCase(Locale.ROOT)));
    }

    Architecture architecture(int usualLayers, int usualUnits, @Nullable NetworkFactory own) {
        return new Architecture(
                IntStream.range(0, layers > 0 ? layers : usualLayers)
                        .map(layer -> units > 0 ? units : usualUnits)
                        .toArray(),
                activation,
                own);
    }
}

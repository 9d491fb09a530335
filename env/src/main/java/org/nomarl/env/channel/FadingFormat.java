package org.nomarl.env.channel;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.documents.Node;

/** Reads a user's fading law. */
final class FadingFormat {
    private static final List<String> MODELS =
            List.of("rayleigh", "rician", "nakagami", "empirical", "trace", "gauss-markov", "markov");

    private FadingFormat() {}

    static Fading read(Node given, double slotSeconds, DataFiles files) {
        Node law = given.isObject() ? given : Node.empty("fading").with("model", given);
        String model = law.find("model")
                .map(node -> node.choice("fading model", MODELS))
                .orElse("rayleigh");
        switch (model) {
            case "rician" -> {
                double kFactor = parameter(given, law.allowing("model", "kFactor"), "kFactor")
                        .number();
                return law.build(() -> Fading.rician(kFactor));
            }
            case "nakagami" -> {
                double m = parameter(given, law.allowing("model", "m"), "m").number();
                return law.build(() -> Fading.nakagami(m));
            }
            case "gauss-markov" -> {
                double speedKmh = parameter(given, law.allowing("model", "speedKmh", "carrierHz"), "speedKmh")
                        .number();
                double carrierHz = law.get("carrierHz").number();
                return law.build(() -> Fading.gaussMarkov(speedKmh, carrierHz, slotSeconds));
            }
            case "markov" -> {
                double[] gainsDb = parameter(given, law.allowing("model", "gainsDb", "transitions"), "gainsDb")
                        .numbers();
                double[][] transitions = law.get("transitions").items().stream()
                        .map(Node::numbers)
                        .toArray(double[][]::new);
                return law.build(() -> Fading.markov(gainsDb, transitions));
            }
            case "empirical", "trace" -> {
                parameter(
                        given,
                        law.allowing(
                                "model", "file", "column", "separator", "unit", "where", "sheet", "slice", "level"),
                        "file");
                double[] snrDb = files.measured(law);
                return model.equals("trace") ? Fading.trace(snrDb) : Fading.empirical(snrDb);
            }
            default -> {
                law.allowing(
                        "model",
                        "kFactor",
                        "m",
                        "speedKmh",
                        "carrierHz",
                        "file",
                        "column",
                        "separator",
                        "unit",
                        "where",
                        "sheet",
                        "slice",
                        "level",
                        "gainsDb",
                        "transitions");
                law.without("model").fields().forEach((key, value) -> {
                    throw value.error("rayleigh fading has no '" + key + "'; set 'model' to the law that has: "
                            + String.join(", ", MODELS.subList(1, MODELS.size())));
                });
                return Fading.rayleigh();
            }
        }
    }

    private static Node parameter(Node given, Node law, String key) {
        return law.find(key).orElseThrow(() -> given.error("this fading model needs '" + key + "' beside 'model'"));
    }

    /** The linear mean SNR of a measured file, if the user's fading has {@code level: measured}. */
    static OptionalDouble measuredSnr(Node user, DataFiles files) {
        return keepsMeasuredLevel(user)
                ? Arrays.stream(files.measured(user.get("fading")))
                        .map(Decibels::toLinear)
                        .average()
                : OptionalDouble.empty();
    }

    static boolean keepsMeasuredLevel(Node user) {
        return user.find("fading")
                .filter(Node::isObject)
                .flatMap(law -> law.find("level"))
                .filter(level ->
                        level.choice("level", List.of("gain", "measured")).equals("measured"))
                .isPresent();
    }
}

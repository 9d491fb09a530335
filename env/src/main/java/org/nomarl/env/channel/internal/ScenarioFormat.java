package org.nomarl.env.channel.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Checks;
import org.nomarl.env.internal.Node;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.ProblemFormat;

/** Reads the channel's part of a scenario document. */
public final class ScenarioFormat {
    /** Supplies measured SNR values in dB. */
    public interface Traces {
        double[] column(String file, String column);
    }

    public static final List<String> GAIN_KEYS = List.of("gain", "gainDb", "distanceMeters");

    private static final List<String> MODELS =
            List.of("rayleigh", "rician", "nakagami", "empirical", "trace", "gauss-markov");
    private static final double DEFAULT_GAIN_AT_ONE_METER = 1e-3;
    private static final double DEFAULT_EXPONENT = 2;

    private ScenarioFormat() {}

    public static Scenario read(Node document, String defaultName, Traces traces) {
        Problem problem = ProblemFormat.read(document);
        String name = document.label("name").orElse(defaultName);
        double slotSeconds = positive(document, "slotSeconds");
        double bandwidthHz = document.get("bandwidthHz").number();
        double powerDbm = document.get("powerDbm").number();
        List<Link> links = new ArrayList<>();
        for (Node user : document.get("users").items()) {
            double gain = gain(
                    user,
                    user.find("pathLoss").or(() -> document.find("pathLoss")).orElse(Node.empty("pathLoss")));
            double noiseDbm = user.get("noiseDbm").number();
            double packetBits = user.get("packetBits").number();
            Fading fading = user.find("fading")
                    .map(law -> fading(law, slotSeconds, traces))
                    .orElse(Fading.rayleigh());
            links.add(user.build(() -> new Link(gain, noiseDbm, packetBits, fading)));
        }
        return document.build(() -> new Scenario(name, problem, slotSeconds, bandwidthHz, powerDbm, links));
    }

    private static double gain(Node user, Node pathLoss) {
        List<String> given =
                GAIN_KEYS.stream().filter(key -> user.find(key).isPresent()).toList();
        if (given.size() != 1) {
            throw user.error("give exactly one of gain, gainDb and distanceMeters"
                    + (given.isEmpty() ? "" : ", not " + String.join(" and ", given)));
        }
        pathLoss.allowing("referenceGain", "referenceGainDb", "exponent");
        if (!given.contains("distanceMeters")) {
            return linearOrDb(user, "gain");
        }
        boolean hasReference = pathLoss.find("referenceGain")
                .or(() -> pathLoss.find("referenceGainDb"))
                .isPresent();
        double reference = hasReference ? linearOrDb(pathLoss, "referenceGain") : DEFAULT_GAIN_AT_ONE_METER;
        double exponent = pathLoss.find("exponent").isPresent() ? positive(pathLoss, "exponent") : DEFAULT_EXPONENT;
        return reference / Math.pow(positive(user, "distanceMeters"), exponent);
    }

    private static double linearOrDb(Node owner, String key) {
        Optional<Node> decibels = owner.find(key + "Db");
        if (decibels.isPresent()) {
            if (owner.find(key).isPresent()) {
                throw owner.error("give " + key + " or " + key + "Db, not both");
            }
            double value = decibels.get().number();
            if (value > 0 || value < -300) {
                throw decibels.get().error("must be between -300 and 0; a path loss of 60 dB is a gain of -60");
            }
            return Math.pow(10, value / 10);
        }
        double gain = owner.get(key).number();
        if (gain <= 0 || gain > 1) {
            throw owner.get(key)
                    .error("is a linear gain above 0 and at most 1, but is " + Numbers.exact(gain)
                            + "; if that is in dB, write " + key + "Db: " + Numbers.exact(-Math.abs(gain)));
        }
        return gain;
    }

    private static double positive(Node owner, String key) {
        double value = owner.get(key).number();
        return owner.build(() -> {
            Checks.positive(key, value);
            return value;
        });
    }

    private static Fading fading(Node given, double slotSeconds, Traces traces) {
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
            case "empirical", "trace" -> {
                String file = parameter(given, law.allowing("model", "file", "column"), "file")
                        .text();
                String column = law.get("column").text();
                double[] snrDb = law.build(() -> traces.column(file, column));
                return model.equals("trace") ? Fading.trace(snrDb) : Fading.empirical(snrDb);
            }
            default -> {
                law.allowing("model", "kFactor", "m", "speedKmh", "carrierHz", "file", "column");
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
}

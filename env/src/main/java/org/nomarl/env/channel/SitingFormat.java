package org.nomarl.env.channel;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.channel.internal.FloatingCarFile;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.documents.ProblemFormat;
import org.nomarl.env.internal.tables.Selection;

/** Reads and writes where users are: gains, distances, path loss, shadowing and traffic. */
final class SitingFormat {

    private static final String POWER_LAW = "power-law";
    private static final double DEFAULT_GAIN_AT_ONE_METER = 1e-3;
    private static final double DEFAULT_EXPONENT = 2;

    /** The gain counts only where the distance is not drawn. */
    record Placed(double gain, Siting siting) {}

    private SitingFormat() {}

    /** Reads a user's placement. The user's own keys override the scenario's. */
    static Placed read(Node document, Node user, Consumer<String> warnings) {
        Node lawNode = user.find("pathLoss").or(() -> document.find("pathLoss")).orElse(Node.empty("pathLoss"));
        Node shadowed = user.find("shadowingDb").isPresent() ? user : document;
        double shadowingDb = shadowingDb(document, user);
        PathLoss law = pathLoss(lawNode);
        if (law instanceof StandardPathLoss standard) {
            standard.heightsOutside().forEach(doubt -> warnings.accept(lawNode.place() + ": " + doubt));
        }
        Placed placed = unshadowed(document, user, law);
        return new Placed(placed.gain(), shadowed.build(() -> placed.siting().withShadowing(shadowingDb)));
    }

    private static Placed unshadowed(Node document, Node user, PathLoss law) {
        List<String> given = ProblemFormat.GAIN_KEYS.stream()
                .filter(key -> user.find(key).isPresent())
                .toList();
        Optional<Node> mobility = document.find("mobility");
        if (mobility.isPresent()) {
            if (!given.isEmpty()) {
                throw user.get(given.get(0)).error("mobility places every user; remove " + given.get(0));
            }
            double radius = mobility.get().get("radiusMeters").number();
            return mobility.get().build(() -> {
                Siting.checkDistance("radiusMeters", radius, law);
                return new Placed(1, Siting.inTraffic(law));
            });
        }
        if (given.size() != 1) {
            throw user.error("give exactly one of gain, gainDb and distanceMeters"
                    + (given.isEmpty() ? "" : ", not " + String.join(" and ", given)));
        }
        if (!given.contains("distanceMeters")) {
            return new Placed(linearOrDb(user, "gain"), Siting.FIXED);
        }
        Node distance = user.get("distanceMeters");
        if (distance.isList()) {
            double[] meters = distance.numbers();
            return new Placed(1, user.build(() -> Siting.list(law, meters)));
        }
        double from = (distance.isObject() ? distance.allowing("from", "to").get("from") : distance).number();
        double to = distance.isObject() ? distance.get("to").number() : from;
        return user.build(() -> {
            Siting.checkDistance("distanceMeters", from, law);
            return new Placed(law.gain(from), from == to ? Siting.FIXED : Siting.range(law, from, to));
        });
    }

    private static PathLoss pathLoss(Node given) {
        Node law = given.isObject() ? given : Node.empty(given.place()).with("model", given);
        String model = law.find("model")
                .map(name -> name.choice(
                        "path-loss model",
                        Stream.concat(Stream.of(POWER_LAW), PathLoss.standards().stream())
                                .toList()))
                .orElse(POWER_LAW);
        if (model.equals(POWER_LAW)) {
            law.allowing("model", "referenceGain", "referenceGainDb", "exponent");
            double reference = law.find("referenceGain")
                            .or(() -> law.find("referenceGainDb"))
                            .isPresent()
                    ? linearOrDb(law, "referenceGain")
                    : DEFAULT_GAIN_AT_ONE_METER;
            double exponent = optional(law, "exponent", DEFAULT_EXPONENT);
            return law.build(() -> PathLoss.powerLaw(reference, exponent));
        }
        law.allowing("model", "carrierHz", "accessPointHeightMeters", "vehicleHeightMeters", "antennaGainsDbi");
        StandardPathLoss.Formula standard = StandardPathLoss.Formula.named(model);
        double carrierHz = standard == StandardPathLoss.Formula.V2I
                ? optional(law, "carrierHz", 2e9)
                : law.get("carrierHz").number();
        double accessPointHeight = optional(law, "accessPointHeightMeters", standard.usualHeight());
        double vehicleHeight = optional(law, "vehicleHeightMeters", StandardPathLoss.VEHICLE_HEIGHT);
        double antennaGains = law.find("antennaGainsDbi")
                .map(gains ->
                        gains.oneOrMore().stream().mapToDouble(Node::number).sum())
                .orElse(0.0);
        return law.build(() -> PathLoss.standard(model, carrierHz, accessPointHeight, vehicleHeight, antennaGains));
    }

    private static double optional(Node owner, String key, double fallback) {
        return owner.find(key).map(Node::number).orElse(fallback);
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

    static Mobility mobility(Node given, DataFiles files) {
        Node place = given.allowing(
                        "file", "accessPoint", "radiusMeters", "columns", "separator", "metersPerUnit", "sheet")
                .get("accessPoint");
        boolean degrees =
                place.find("longitude").or(() -> place.find("latitude")).isPresent();
        List<String> keys = degrees ? List.of("longitude", "latitude") : List.of("x", "y");
        double x = place.allowing(keys).get(keys.get(0)).number();
        double y = place.get(keys.get(1)).number();
        double radius = given.get("radiusMeters").number();
        FloatingCarFile reader = place.build(() -> new FloatingCarFile(degrees, x, y, radius));
        Map<String, String> columns = new HashMap<>();
        given.find("columns")
                .map(names -> names.allowing(FloatingCarFile.COLUMNS))
                .ifPresent(names -> FloatingCarFile.COLUMNS.forEach(
                        key -> names.find(key).ifPresent(name -> columns.put(key, name.text()))));
        OptionalDouble unit =
                given.find("metersPerUnit").stream().mapToDouble(Node::number).findFirst();
        if (!(unit.orElse(1) > 0) || (degrees && unit.orElse(1) != 1)) {
            throw given.get("metersPerUnit").error("must be above 0, and is only for an accessPoint with x and y");
        }
        return new Mobility(FloatingCarFile.unpack(files.read(
                given,
                file -> FloatingCarFile.pack(reader.read(file, columns, unit, Selection.of(given, files::warn))))));
    }

    /** A warning if some positions are never drawn, because their time step has too few vehicles for the users. */
    static Optional<String> unusedPositions(Mobility recorded, int users) {
        long all = recorded.count(meters -> true);
        long unused = all - recorded.withAtLeast(users).count(meters -> true);
        return unused == 0
                ? Optional.empty()
                : Optional.of("mobility: " + Numbers.count((double) unused) + " of " + Numbers.count((double) all)
                        + " positions in range are unused, because their time steps have fewer than " + users
                        + " vehicles in range"
                        + (2 * unused > all
                                ? "; if each vehicle has its own clock, round the times to common steps, and otherwise widen radiusMeters"
                                : ""));
    }

    /** A warning for each {@code pathLoss} that no distance goes through. */
    static List<String> unusedPathLoss(Node document) {
        List<Node> users = document.get("users").items();
        Predicate<Node> placed = user -> (document.find("mobility").isPresent()
                        || user.find("distanceMeters").isPresent())
                && !FadingFormat.keepsMeasuredLevel(user);
        return Stream.concat(
                        users.stream().filter(placed.negate()).flatMap(user -> user.find("pathLoss").stream()),
                        document.find("pathLoss").stream()
                                .filter(law -> users.stream().noneMatch(placed)))
                .map(law -> law.place()
                        + ": not used, because it applies only to a user that is placed by distanceMeters or mobility")
                .toList();
    }

    /** A warning for each path-loss law with vehicles nearer than its range. */
    static List<String> moved(Scenario scenario) {
        Mobility traffic = scenario.mobility();
        return scenario.links().stream()
                .flatMap(link -> Stream.ofNullable(link.siting().pathLoss()))
                .distinct()
                .flatMap(law -> {
                    double nearest = Math.max(1, law.nearestMeters());
                    long moved = traffic == null ? 0 : traffic.count(meters -> meters < nearest);
                    return moved == 0 || traffic == null
                            ? Stream.<String>empty()
                            : Stream.of("mobility: " + Numbers.count((double) moved) + " of "
                                    + Numbers.count((double) traffic.count(meters -> true))
                                    + " vehicle positions are nearer than the " + Numbers.exact(nearest) + " m that "
                                    + law.describe().get("model") + " allows, and are moved out to that distance");
                })
                .toList();
    }

    static Json write(Link link) {
        Siting siting = link.siting();
        Json json = switch (siting.kind()) {
            case FIXED -> new Json().put("gain", link.gain());
            case LIST -> new Json().put("distanceMeters", siting.meters());
            case RANGE ->
                new Json()
                        .put(
                                "distanceMeters",
                                new Json()
                                        .put("from", siting.meters().get(0))
                                        .put("to", siting.meters().get(1)));
            case TRAFFIC -> new Json();
        };
        PathLoss law = siting.pathLoss();
        if (law != null) {
            json.put("pathLoss", new TreeMap<>(law.describe()));
        }
        return siting.shadowingDb() > 0 ? json.put("shadowingDb", siting.shadowingDb()) : json;
    }

    static double shadowingDb(Node document, Node user) {
        return user.find("shadowingDb")
                .or(() -> document.find("shadowingDb"))
                .map(Node::number)
                .orElse(0.0);
    }
}

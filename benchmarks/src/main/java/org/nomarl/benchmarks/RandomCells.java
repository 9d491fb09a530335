package org.nomarl.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.internal.ScenarioSource;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.study.ScenarioEdits;

/** Seeded scenarios of many users, as documents. */
final class RandomCells {
    private static final int MOST_SUBCHANNELS = 12;

    private RandomCells() {}

    static Scenario scenario(String document) {
        return scenario(Documents.parse("scenario", document));
    }

    private static Scenario scenario(Node document) {
        return Scenarios.read(new ScenarioSource("scenario", document, Path.of("")), warning -> {});
    }

    /** As a study's axis {@code vehicles} makes it. */
    static Scenario cityWith(int vehicles) {
        return scenario(documentOfCityWith(vehicles));
    }

    static String documentOfCityWith(int vehicles) {
        return new Json()
                .putAll(ScenarioEdits.set(
                                ScenarioSource.example("city").document(),
                                "vehicles",
                                Node.of("vehicles", Integer.toString(vehicles)))
                        .plainFields())
                .toString();
    }

    /** An example with some of its keys replaced. */
    static String edited(String example, Map<String, Object> keys) {
        return new Json()
                .putAll(ScenarioSource.example(example).document().plainFields())
                .putAll(keys)
                .toString();
    }

    /** 8 to 40 users on 1 to 4 subchannels. Their payloads ask for 0.3 to 1.5 packets of each subchannel in each slot, and half that on an uplink. */
    static String draw(long seed, boolean uplink) {
        UniformRandomProvider random = Seeds.stream(seed, 22);
        return draw(random, random.nextInt(8, 41), random.nextInt(1, 5), uplink, Map.of("model", "rayleigh"))
                .toString();
    }

    static Json draw(UniformRandomProvider random, int users, int subchannels, boolean uplink, Object fading) {
        int reliable = users - Math.max(subchannels, users / 4);
        double load = random.nextDouble(0.3, 1.5) / (uplink ? 2 : 1);
        int[] packets = random.ints(reliable, 2, 7).toArray();
        List<Json> all = IntStream.range(0, users)
                .mapToObj(user -> {
                    Json json = new Json()
                            .put("gain", Math.pow(10, random.nextDouble(-7.6, -6)))
                            .put("fading", fading)
                            .put("noiseDbm", -70)
                            .put("packetBits", 1500);
                    return user < reliable
                            ? json.put("kind", "reliable")
                                    .put("packets", packets[user])
                                    .put("maxOutage", List.of(0.01, 0.02, 0.05).get(random.nextInt(3)))
                                    .put("rates", List.of(0, 1, 2))
                            : json.put("kind", "throughput").put("rates", List.of(0, 1, 2, 3));
                })
                .toList();
        return new Json()
                .put(
                        "name",
                        users + " users, " + subchannels + " subchannels, load " + Numbers.fixed(load, 2)
                                + (uplink ? ", uplink" : ""))
                .put("slots", Math.max(10, (int)
                        Math.ceil(Arrays.stream(packets).sum() / load / subchannels)))
                .put("slotSeconds", 0.001)
                .put("bandwidthHz", 1e6)
                .put("powerDbm", 30)
                .put("link", uplink ? "uplink" : "downlink")
                .put("subchannels", subchannels)
                .put("superposedUsers", 2)
                .put(
                        "powerSplits",
                        uplink
                                ? List.of(List.of(1, 1), List.of(1, 0.1), List.of(0.1, 1))
                                : List.of(
                                        List.of(0, 1),
                                        List.of(0.1, 0.9),
                                        List.of(0.3, 0.7),
                                        List.of(0.7, 0.3),
                                        List.of(0.9, 0.1),
                                        List.of(1, 0)))
                .put("users", all);
    }

    /**
     * 8 to 40 users, with periodic and random messages and with status updates, over 30 slots. There are enough subchannels
     * for each to carry at most 0.8 to 1.4 of their packets in a slot, and three quarters of that on an uplink.
     */
    static String drawWithTraffic(long seed, boolean uplink) {
        UniformRandomProvider random = Seeds.stream(seed, 23);
        return withTraffic(
                        random,
                        draw(random, random.nextInt(8, 41), 1, uplink, Map.of("model", "rayleigh")),
                        30,
                        random.nextDouble(0.8, 1.4) * (uplink ? 0.75 : 1))
                .toString();
    }

    /** Gives the cell's reliable users traffic or status updates, and the cell subchannels for this load or less. */
    static Json withTraffic(UniformRandomProvider random, Json cell, int slots, double load) {
        Node drawn = Documents.parse("scenario", cell.toString());
        List<Json> users = new ArrayList<>();
        double packetsPerSlot = 0;
        for (Node user : drawn.get("users").items()) {
            int kind = user.find("packets").isEmpty() ? -1 : random.nextInt(6);
            int period = Math.min(slots, 5 * random.nextInt(1, 4));
            int packets = random.nextInt(1, 4);
            int deadline = random.nextInt(4, period + 1);
            if (kind < 0) {
                users.add(new Json().putAll(user.plainFields()));
            } else if (kind == 0) {
                users.add(new Json()
                        .putAll(user.without("packets").without("maxOutage").plainFields())
                        .put("kind", "status")
                        .put("maxMeanAge", 1 + period / 2.0)
                        .put("rates", List.of(0, 1)));
                packetsPerSlot += 1.5 / period;
            } else {
                users.add(new Json()
                        .putAll(user.plainFields())
                        .put("packets", packets)
                        .put(
                                "traffic",
                                kind == 1
                                        ? new Json()
                                                .put("probability", 1.0 / period)
                                                .put("minGap", deadline)
                                                .put("deadline", deadline)
                                        : new Json()
                                                .put("period", period)
                                                .put("offset", random.nextInt(Math.min(period, slots - deadline + 1)))
                                                .put("deadline", deadline)));
                packetsPerSlot += (double) packets / period;
            }
        }
        int subchannels = (int) Math.min(MOST_SUBCHANNELS, Math.max(1, Math.ceil(packetsPerSlot / load)));
        return new Json()
                .putAll(drawn.plainFields())
                .put(
                        "name",
                        users.size() + " users with traffic, " + subchannels + " subchannels, "
                                + drawn.get("link").text())
                .put("slots", slots)
                .put("subchannels", subchannels)
                .put("users", users);
    }

    static String cityWithReports() {
        return edited(
                "city",
                Map.of(
                        "reports",
                        ScenarioSource.example("cqi").document().get("reports").plain()));
    }

    /** Every vehicle anywhere between 30 and 200 m, which spans the gains of {@code city}. */
    static String cityWithDrawnDistances() {
        return edited(
                "city",
                Map.of(
                        "users",
                        ScenarioSource.example("city").document().get("users").items().stream()
                                .map(user -> new Json()
                                        .putAll(user.without("gain").plainFields())
                                        .put("distanceMeters", Map.of("from", 30, "to", 200)))
                                .toList()));
    }

    /** The users of {@code city} in its proportion, with subchannels to match, and with slots and payloads so many times as large. */
    static String scaledCity(int users, int times) {
        List<Node> all = ScenarioSource.example("city").document().get("users").items();
        return edited(
                "city",
                Map.of(
                        "slots",
                        20 * times,
                        "subchannels",
                        users / 8,
                        "users",
                        IntStream.range(0, users)
                                .mapToObj(at -> all.get(at < users * 3 / 4 ? at % 24 : 24 + at % 8))
                                .map(user -> {
                                    String key = user.find("packets").isPresent() ? "packets" : "minThroughput";
                                    return new Json()
                                            .putAll(user.plainFields())
                                            .put(key, times * user.get(key).integer());
                                })
                                .toList()));
    }
}

package org.nomarl.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.nomarl.env.Problem;
import org.nomarl.env.Traffic;
import org.nomarl.env.User;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;
import org.nomarl.experiments.Evaluator;
import org.nomarl.models.Mixture;

/** Small scenarios with every feature, and logs of every kind, for the search for false claims. */
final class DrawnCases {
    private static final int CANDIDATES = 8;

    private DrawnCases() {}

    @SafeVarargs
    static <T> T any(UniformRandomProvider random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** The fading is independent, markov or gauss-markov. The reports are none, levels, exact or late; late ones are exact. */
    static Scenario scenario(
            UniformRandomProvider random, String fading, String reports, boolean uplink, boolean drawnDistances) {
        int slots = random.nextInt(2, 8);
        int users = random.nextInt(5) == 0 && (drawnDistances || reports.equals("none")) ? 3 : 2;
        Object law = law(random, fading);
        List<Json> all = IntStream.range(0, users)
                .mapToObj(user -> {
                    Json json = new Json()
                            .put("noiseDbm", -70)
                            .put("packetBits", 1500)
                            .put("rates", List.of(0, 1, 2))
                            .put("fading", law);
                    json = drawnDistances && user < 2
                            ? json.put("distanceMeters", Map.of("from", 30, "to", random.nextInt(80, 250)))
                            : json.put("gain", Math.pow(10, random.nextDouble(-7.9, -6.5)));
                    return user > 0
                            ? json.put("kind", "throughput")
                            : json.put("kind", "reliable")
                                    .put("packets", Math.max(1, (int) (2 * slots * random.nextDouble(0.4, 0.9))))
                                    .put("maxOutage", any(random, 0.02, 0.05, 0.1));
                })
                .toList();
        Json json = new Json()
                .put("slots", slots)
                .put("slotSeconds", 0.001)
                .put("bandwidthHz", 1e6)
                .put("powerDbm", 30)
                .put("superposedUsers", 2)
                .put("users", all)
                .put("link", uplink ? "uplink" : "downlink")
                .put(
                        "powerSplits",
                        uplink
                                ? List.of(List.of(1, 1), List.of(1, 0.1))
                                : List.of(List.of(0, 1), List.of(0.1, 0.9), List.of(0.9, 0.1), List.of(1, 0)));
        if (!reports.equals("none")) {
            json.put(
                    "reports",
                    reports.equals("levels")
                            ? Map.of("delay", 0, "snrThresholdsDb", List.of(12, 20, 27))
                            : Map.of("delay", reports.equals("late") ? 1 : 0));
        }
        return RandomCells.scenario(json.toString());
    }

    /**
     * A reliable user whose placement is drawn: by shadowing, a range of distances, both, or a traffic file. It has one packet under a
     * limit near the least that can be reached, or a usual payload. Beside it stand one throughput user, or enough other users for
     * the per-user form.
     */
    static Scenario placed(
            UniformRandomProvider random, String placement, boolean onePacket, boolean many, boolean uplink) {
        int slots = random.nextInt(3, 13);
        boolean ranged = placement.contains("range");
        double farthest = random.nextDouble(150, onePacket ? 900 : 300);
        List<Json> users = new ArrayList<>();
        for (int user = 0; user < (many ? 8 : 2); user++) {
            Json json = new Json()
                    .put("noiseDbm", -70)
                    .put("packetBits", 1000)
                    .put("rates", onePacket ? List.of(0, 1) : List.of(0, 1, 2));
            if (!placement.equals("traffic")) {
                json = user == 0 && ranged
                        ? json.put("distanceMeters", Map.of("from", 20, "to", farthest))
                        : json.put("gainDb", user > 0 ? -70 : random.nextDouble(onePacket ? -88 : -80, -76));
            }
            if (user == 0) {
                json.put("fading", any(random, law(random, "independent"), Map.of("model", "rician", "kFactor", 100)))
                        .put("shadowingDb", placement.contains("shadowing") ? any(random, 4, 8) : 0);
            }
            users.add(
                    user > (many ? 5 : 0)
                            ? json.put("kind", "throughput")
                            : json.put("kind", "reliable")
                                    .put("packets", onePacket || many ? 1 : slots)
                                    .put("maxOutage", user == 0 ? 0.5 : 0.2));
        }
        Json json = new Json()
                .put("slots", slots)
                .put("slotSeconds", 0.001)
                .put("bandwidthHz", 1e6)
                .put("powerDbm", 30)
                .put("users", users)
                .put("subchannels", many ? 3 : 1)
                .put("link", uplink ? "uplink" : "downlink")
                .put("superposedUsers", many ? 1 : 2)
                .put(
                        "powerSplits",
                        many
                                ? List.of(List.of(1))
                                : uplink
                                        ? List.of(List.of(1, 1), List.of(1, 0.1))
                                        : List.of(List.of(0, 1), List.of(0.9, 0.1), List.of(1, 0)));
        if (placement.equals("traffic")) {
            json.put(
                    "mobility",
                    Map.of(
                            "file",
                            trafficFile(random, farthest).toString(),
                            "accessPoint",
                            Map.of("x", 0, "y", 0),
                            "radiusMeters",
                            farthest));
        }
        Scenario scenario = RandomCells.scenario(json.toString());
        double[] limits = scenario.problem().maxOutages();
        limits[0] = Math.min(
                0.5,
                Math.max(
                        0.002,
                        leastOutage(scenario)
                                * (onePacket ? any(random, 0.7, 0.9, 1.5, 3.0) : any(random, 0.9, 2.0, 4.0))));
        return scenario.withMaxOutages(limits);
    }

    /** The scenario over twice the slots, with its first user's payload replaced by traffic or by status updates. */
    static Scenario withTraffic(Scenario scenario, UniformRandomProvider random) {
        Problem problem = scenario.problem();
        List<User> users = new ArrayList<>(problem.users());
        User first = users.get(0);
        users.set(
                0,
                random.nextInt(3) == 0
                        ? User.status(random.nextDouble(1.2, 2.2), first.rates())
                        : first.withSizes(any(random, List.of(2), List.of(1, 3)))
                                .withTraffic(new Traffic(
                                        random.nextInt(1, 4),
                                        0,
                                        any(random, 0.4, 1.0),
                                        random.nextInt(2, 4),
                                        random.nextInt(2, 5))));
        return scenario.withProblem(new Problem(2 * problem.slots(), users, 2, problem.powerSplits(), problem.band()));
    }

    /** About user 1's, from serving it alone at its highest rate in every slot. */
    private static double leastOutage(Scenario scenario) {
        Problem problem = scenario.problem();
        int alone = IntStream.range(0, problem.actionCount())
                .boxed()
                .filter(number -> problem.action(number).served() == 1)
                .max(Comparator.comparingDouble(
                        number -> problem.action(number).signals().get(0).power()
                                * problem.action(number).signals().get(0).rate()))
                .orElseThrow();
        return Evaluator.simulate(scenario, Mixture.of(problem, (state, history) -> alone), 50_000, 1)
                .score()
                .outage()[0];
    }

    private static Path trafficFile(UniformRandomProvider random, double radiusMeters) {
        StringBuilder text = new StringBuilder("time,id,x,y\n");
        for (int row = 0; row < 4000; row++) {
            text.append(row / 10)
                    .append(",v")
                    .append(row % 10)
                    .append(',')
                    .append(random.nextDouble(-0.99, 0.99) * radiusMeters)
                    .append(",10\n");
        }
        try {
            Path file = Files.createTempFile("traffic", ".csv");
            file.toFile().deleteOnExit();
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Object law(UniformRandomProvider random, String fading) {
        double stay = random.nextDouble(0.5, 0.95);
        return switch (fading) {
            case "markov" ->
                Map.of(
                        "model",
                        "markov",
                        "gainsDb",
                        List.of(-random.nextInt(10, 25), -4, 3),
                        "transitions",
                        List.of(
                                List.of(stay, 1 - stay, 0),
                                List.of((1 - stay) / 4, stay, 3 * (1 - stay) / 4),
                                List.of(0, 1 - stay, stay)));
            case "gauss-markov" ->
                Map.of("model", "gauss-markov", "speedKmh", random.nextInt(5, 60), "carrierHz", 5.9e9);
            default ->
                any(
                        random,
                        Map.of("model", "rayleigh"),
                        Map.of("model", "rician", "kFactor", 3),
                        Map.of("model", "nakagami", "m", 0.8));
        };
    }

    /** A scheduler that sees the channel plays the first of a few random actions that would work, except in a blind share of the slots. */
    static List<LoggedSlot> adapted(Scenario scenario, double blindShare, boolean marked, int slots, long seed) {
        Problem problem = scenario.problem();
        Receiver receiver = new Receiver(scenario);
        UniformRandomProvider random = Seeds.stream(seed, 7);
        List<LoggedSlot> log = new ArrayList<>();
        for (int episode = 1; log.size() < slots; episode++) {
            List<Fading.Sampler> fading = scenario.links().stream()
                    .map(link -> link.fading().start(random))
                    .toList();
            for (int slot = 1; slot <= problem.slots(); slot++) {
                double[] gains =
                        fading.stream().mapToDouble(Fading.Sampler::nextGain).toArray();
                boolean blind = random.nextDouble() < blindShare;
                int action = random.nextInt(problem.actionCount());
                for (int tried = 1;
                        !blind
                                && tried < CANDIDATES
                                && receiver.acks(action, gains)
                                        != problem.transmission(action).users();
                        tried++) {
                    action = random.nextInt(problem.actionCount());
                }
                log.add(new LoggedSlot(
                        episode, slot, action, receiver.acks(action, gains), List.of(), blind || !marked));
            }
        }
        return log;
    }

    /** The log given twice, in two files that overlap, or twice with its rows in any order. */
    static List<LoggedSlot> repeated(List<LoggedSlot> log, String how, int slots, UniformRandomProvider random) {
        int third = log.size() / 3 / slots * slots;
        List<LoggedSlot> all = new ArrayList<>(how.equals("overlapping") ? log.subList(0, 2 * third) : log);
        // A second file's episodes are told apart from the first one's, and those of an overlap are numbered afresh.
        long shift = TransmissionLog.LABEL_BITS + 1 - (how.equals("overlapping") ? third / slots : 0);
        log.subList(how.equals("overlapping") ? third : 0, log.size())
                .forEach(row -> all.add(new LoggedSlot(
                        row.episode() + shift, row.slot(), row.action(), row.acks(), row.features(), row.blind())));
        if (how.equals("shuffled")) {
            ListSampler.shuffle(random, all);
        }
        return all;
    }
}

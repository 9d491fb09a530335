package org.nomarl.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Receiver;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.env.log.TransmissionLog;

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

package org.nomarl.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.experiments.internal.PricedAnswer;
import org.nomarl.experiments.internal.Solving;
import org.nomarl.experiments.internal.Yardstick;
import org.nomarl.experiments.internal.methods.Rivals;
import org.nomarl.solver.PricedSolution;
import org.nomarl.solver.PricedSolver;

/** Searches at random for scenarios on which the index policy is weak. A draw whose limits cannot be met is skipped. */
final class WeakPlans {
    /** Above the effort of 1, at which {@code solve} tunes the rules only briefly. */
    private static final double RIVALS_EFFORT = 3;

    private WeakPlans() {}

    private record Trial(double share, boolean beaten) {}

    static void search(int draws) {
        List<Trial> trials = new ArrayList<>();
        for (long next = Runs.FIRST_SEED; trials.size() < draws; ) {
            List<Long> seeds =
                    LongStream.range(next, next + draws - trials.size()).boxed().toList();
            next += seeds.size();
            Parallel.map(seeds, Runtime.getRuntime().availableProcessors(), WeakPlans::trial)
                    .forEach(trial -> trial.ifPresent(trials::add));
        }
        double[] shares = trials.stream().mapToDouble(Trial::share).sorted().toArray();
        System.out.printf(
                Locale.ROOT,
                "%d draws: median %.2f%%, tenth-lowest %.2f%%, lowest %.2f%%; a rule did better on %d%n",
                draws,
                StatUtils.percentile(shares, 50),
                shares[Math.min(draws - 1, 9)],
                shares[0],
                trials.stream().filter(Trial::beaten).count());
    }

    private static Optional<Trial> trial(long seed) {
        Scenario scenario = RandomCells.scenario(draw(seed));
        long started = System.nanoTime();
        PricedSolution plan = new PricedSolver(scenario).solve();
        Yardstick reference = Solving.isPossible(scenario)
                ? Yardstick.of(scenario)
                : Yardstick.of(plan.bound().orElseThrow(), scenario.problem());
        if (!reference.measures()) {
            return Optional.empty();
        }
        double share = plan.confirmed() ? 100 * plan.estimate().score().objective() / reference.objective() : 0;
        Optional<String> rival =
                Rivals.warning(scenario, new PricedAnswer(scenario.problem(), plan, false, false), RIVALS_EFFORT, seed);
        System.out.printf(
                Locale.ROOT,
                "  seed %d, %s: %.2f%% of the %s in %.0f s %s%n",
                seed,
                scenario.name(),
                share,
                reference.name(),
                (System.nanoTime() - started) / 1e9,
                rival.orElse(""));
        return Optional.of(new Trial(share, rival.isPresent()));
    }

    /** 2 to 40 users and 5 to 500 slots, both log-uniform, from light to heavy load, with every kind of limit. */
    static String draw(long seed) {
        UniformRandomProvider random = Seeds.stream(seed, 33);
        int users = (int) Math.round(2 * Math.pow(20, random.nextDouble()));
        int slots = (int) Math.round(5 * Math.pow(100, random.nextDouble()));
        boolean uplink = random.nextInt(3) == 0;
        int subchannels = random.nextInt(1, Math.min(4, users / 2) + 1);
        double load = random.nextDouble(0.2, 1.8) * (uplink ? 0.75 : 1);
        Json cell = RandomCells.draw(random, users, subchannels, uplink, Map.of("model", "rayleigh"));
        boolean traffic = random.nextInt(3) == 0;
        Node drawn = Documents.parse(
                "scenario", (traffic ? RandomCells.withTraffic(random, cell, slots, load) : cell).toString());
        int band = drawn.get("subchannels").integer();
        double scale = traffic
                ? 1
                : load
                        * band
                        * slots
                        / drawn.get("users").items().stream()
                                .mapToInt(user ->
                                        user.find("packets").map(Node::integer).orElse(0))
                                .sum();
        boolean floors = random.nextInt(3) == 0;
        boolean energy = random.nextInt(3) == 0;
        Json scenario = new Json()
                .putAll(drawn.plainFields())
                .put("slots", slots)
                .put(
                        "name",
                        String.format(
                                Locale.ROOT,
                                "%d users, %d slots, %d subchannels, load %.2f%s%s%s%s",
                                users,
                                slots,
                                band,
                                load,
                                uplink ? ", uplink" : "",
                                traffic ? ", traffic" : "",
                                floors ? ", floors" : "",
                                energy ? ", energy" : ""))
                .put(
                        "users",
                        drawn.get("users").items().stream()
                                .map(user -> {
                                    Json json = new Json().putAll(user.plainFields());
                                    user.find("packets")
                                            .ifPresent(packets -> json.put(
                                                    "packets",
                                                    Math.max(
                                                            1,
                                                            Math.min(slots, Math.round(scale * packets.integer())))));
                                    return floors && user.get("kind").text().equals("throughput")
                                            ? json.put(
                                                    "minThroughput",
                                                    random.nextDouble(0.05, 0.5)
                                                            * slots
                                                            * Math.min(1, 4.0 * band / users))
                                            : json;
                                })
                                .toList());
        // A transmission at full power uses a millijoule.
        return (energy ? scenario.put("maxEnergyJoules", 1e-3 * slots * band * random.nextDouble(0.5, 0.95)) : scenario)
                .toString();
    }
}

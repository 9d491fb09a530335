package org.nomarl.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.nomarl.env.Limit;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.experiments.Evaluator;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.experiments.internal.UserMatching;
import org.nomarl.models.Estimate;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.models.internal.LimitVerdict;
import org.nomarl.solver.ActionFilter;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.PricedSolver;

/**
 * Searches for false verdicts on saved plans that are scored under other limits, other zones, or with their users in another order.
 * The truth is the exact score of the plan on its own scenario, by user and distance.
 */
final class MovedPolicies {
    private static final List<Integer> METERS = List.of(30, 60, 110);
    private static final double PLANS_EFFORT = 0.05;
    private static final long EPISODES = 20_000;

    /** What {@code evaluate} said of one moved plan. */
    private record Judged(String change, int limits, int falseVerdicts, int missedIntervals, boolean sameThroughput) {}

    private MovedPolicies() {}

    static void search(int count) {
        Parallel.map(
                        LongStream.range(Runs.FIRST_SEED, Runs.FIRST_SEED + count)
                                .boxed()
                                .toList(),
                        Runtime.getRuntime().availableProcessors(),
                        MovedPolicies::draw)
                .stream()
                .collect(Collectors.groupingBy(Judged::change, TreeMap::new, Collectors.toList()))
                .forEach((change, own) -> System.out.printf(
                        Locale.ROOT,
                        "%s: %d draws, %d with the same throughput; of %d limits, %d with a false verdict and %d outside their interval%n",
                        change,
                        own.size(),
                        own.stream().filter(Judged::sameThroughput).count(),
                        own.stream().mapToInt(Judged::limits).sum(),
                        own.stream().mapToInt(Judged::falseVerdicts).sum(),
                        own.stream().mapToInt(Judged::missedIntervals).sum()));
    }

    private static Judged draw(long seed) {
        UniformRandomProvider random = Seeds.stream(seed, 27);
        String change = DrawnCases.any(random, "limits", "zones", "order", "all three");
        double[] gainsDb = random.doubles(3, -74, -64).toArray();
        List<Integer> zones = DrawnCases.any(random, List.of(), List.of(45), List.of(45, 80));
        double[] limits = random.doubles(2, 0.05, 0.3).toArray();
        Scenario own = scenario(gainsDb, limits, zones, List.of(0, 1, 2, 3));
        Mixture plan = new PricedSolver(own, ActionFilter.all(), PLANS_EFFORT, seed)
                .plan()
                .policy();

        boolean all = change.equals("all three");
        List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3));
        if (all || change.equals("order")) {
            ListSampler.shuffle(random, order);
        }
        double[] otherLimits =
                all || change.equals("limits") ? random.doubles(2, 0.05, 0.3).toArray() : limits;
        List<Integer> otherZones = all || change.equals("zones")
                ? DrawnCases.any(random, List.of(), List.of(45), List.of(80), List.of(45, 80))
                : zones;
        Scenario moved = scenario(gainsDb, otherLimits, otherZones, order);
        Estimate said = Evaluator.simulate(
                        moved, UserMatching.fit(plan, own.toJson(), moved.toJson(), warning -> {}), EPISODES, seed)
                .estimate();

        // Listed as the plan has them, the users' limits are the moved ones in another order.
        Scenario inPlace = scenario(gainsDb, otherLimits, otherZones, List.of(0, 1, 2, 3));
        Score truth = new ExactScorer(inPlace).score(plan);
        List<Limit> asked = moved.problem().limits();
        List<LimitVerdict> verdicts = LimitVerdict.of(moved.problem(), said);
        int falseVerdicts = 0;
        int missed = 0;
        for (int at = 0; at < asked.size(); at++) {
            Limit limit = asked.get(at);
            double cost = truth.costs()[
                    IntStream.range(0, asked.size())
                            .filter(place -> inPlace.problem()
                                                    .limits()
                                                    .get(place)
                                                    .user()
                                            == order.get(limit.user())
                                    && inPlace.problem().limits().get(place).zone() == limit.zone())
                            .findFirst()
                            .orElseThrow()];
            falseVerdicts +=
                    verdicts.get(at) == (cost > limit.bound() ? LimitVerdict.KEPT : LimitVerdict.BROKEN) ? 1 : 0;
            missed += cost < said.costIntervals().get(at)[0] - 1e-9
                            || cost > said.costIntervals().get(at)[1] + 1e-9
                    ? 1
                    : 0;
        }
        double[] ends = said.throughputInterval();
        return new Judged(
                change,
                asked.size(),
                falseVerdicts,
                missed,
                Math.abs(said.score().throughput() - truth.throughput()) <= ends[1] - ends[0]);
    }

    /** Two reliable users, the first with a list of distances, and two throughput users, listed in this order. */
    private static Scenario scenario(double[] gainsDb, double[] limits, List<Integer> zones, List<Integer> order) {
        List<Json> users = order.stream()
                .map(user -> {
                    Json json = new Json()
                            .put("noiseDbm", -70)
                            .put("packetBits", 1500)
                            .put("rates", List.of(0, 1, 2));
                    json = user == 0
                            ? json.put("distanceMeters", METERS).put("zonesMeters", zones.isEmpty() ? "none" : zones)
                            : json.put("gainDb", gainsDb[user - 1]);
                    return user < 2
                            ? json.put("kind", "reliable").put("packets", 3).put("maxOutage", limits[user])
                            : json.put("kind", "throughput");
                })
                .toList();
        return RandomCells.scenario(new Json()
                .put("slots", 6)
                .put("slotSeconds", 0.001)
                .put("bandwidthHz", 1e6)
                .put("powerDbm", 30)
                .put("superposedUsers", 2)
                .put("powerSplits", List.of(List.of(1, 0), List.of(0, 1), List.of(0.9, 0.1), List.of(0.1, 0.9)))
                .put("users", users)
                .toString());
    }
}

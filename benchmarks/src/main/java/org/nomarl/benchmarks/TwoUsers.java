package org.nomarl.benchmarks;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.PathLoss;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.Siting;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.Seeds;
import org.nomarl.solver.ExactSolver;

/** Variations on the two-user examples. */
final class TwoUsers {
    private TwoUsers() {}

    static Scenario resized(Scenario base, int slots, int packets, double maxOutage) {
        List<User> users = base.problem().users();
        Problem problem = new Problem(
                slots,
                List.of(User.reliable(packets, maxOutage, users.get(0).rates()), users.get(1)),
                2,
                base.problem().powerSplits());
        return base.withProblem(problem);
    }

    /** Draws T, N, δ, both gains and the fading law, again and again until the limit can be met. */
    static Scenario random(long seed) {
        UniformRandomProvider random = Seeds.stream(seed);
        while (true) {
            Scenario base = Scenarios.example(random.nextBoolean() ? "paper" : "road");
            int slots = random.nextInt(3, 21);
            int packets =
                    (int) Math.round(slots * base.problem().reliableUser(0).maxRate() * random.nextDouble(0.4, 0.9));
            Scenario drawn = resized(base, slots, packets, 0.01 * Math.pow(20, random.nextDouble()))
                    .withGains(Math.pow(10, random.nextDouble(-8, -5.5)), Math.pow(10, random.nextDouble(-8, -5.5)))
                    .withFading(List.of(
                                    Fading.rayleigh(),
                                    Fading.rician(random.nextDouble(1, 6)),
                                    Fading.nakagami(random.nextDouble(0.7, 3)))
                            .get(random.nextInt(3)));
            if (new ExactSolver(drawn).optimal().feasible()) {
                return drawn;
            }
        }
    }

    /** Ten {@link #random} scenarios in turn. Another first seed gives ten others. */
    static Scenario oneOfTen(long seed) {
        return random(Runs.FIRST_SEED + seed % 10);
    }

    /** A {@link #random} scenario with reports, Markov fading or listed distances, whose optimum is exact. */
    static Scenario randomWithFeatures(long seed) {
        UniformRandomProvider random = Seeds.stream(seed, 1);
        while (true) {
            Scenario base = random(random.nextLong());
            double meanDb = Decibels.of(Math.min(base.meanSnr(0), base.meanSnr(1)));
            double stay = random.nextDouble(0.5, 0.9);
            Scenario drawn = switch ((int) Math.floorMod(seed, 3L)) {
                case 0 ->
                    base.withReports(new Reports(
                            0,
                            random.doubles(random.nextInt(2, 6), meanDb - 15, meanDb + 8)
                                    .sorted()
                                    .boxed()
                                    .toList()));
                case 1 ->
                    base.withFading(Fading.markov(
                                    new double[] {random.nextDouble(-20, -8), random.nextDouble(-5, 0), 3},
                                    new double[][] {
                                        {stay, 1 - stay, 0},
                                        {(1 - stay) / 4, stay, 3 * (1 - stay) / 4},
                                        {0, 1 - stay, stay}
                                    }))
                            .withReports(Reports.unquantised(random.nextInt(2)));
                default -> listed(listed(base, 0, random), 1, random);
            };
            if (new ExactSolver(drawn).optimal().feasible()) {
                return drawn;
            }
        }
    }

    private static Scenario listed(Scenario base, int user, UniformRandomProvider random) {
        return base.withSiting(
                user,
                Siting.list(
                        PathLoss.powerLaw(2500 * base.links().get(user).gain(), 2),
                        random.doubles(random.nextInt(2, 5), 15, 90).toArray()));
    }

    /** No slack, a small limit, and misses so rare that actions are hard to tell apart. */
    static Scenario tight() {
        return resized(Scenarios.example("road"), 10, 20, 0.001).withGains(1e-4, 1e-4);
    }
}

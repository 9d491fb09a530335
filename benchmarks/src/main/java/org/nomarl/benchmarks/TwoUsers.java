package org.nomarl.benchmarks;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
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
        return new Scenario(
                base.name(), problem, base.slotSeconds(), base.bandwidthHz(), base.powerDbm(), base.links());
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
}

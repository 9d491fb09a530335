package org.nomarl.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Seeds;

/** Small scenarios drawn from a seed. */
final class RandomScenarios {
    private RandomScenarios() {}

    static Scenario of(long seed, int reliableUsers, int slots, List<Integer> rates, List<List<Double>> splits) {
        Random random = new Random(Seeds.derive(seed));
        List<User> users = new ArrayList<>();
        while (users.size() < reliableUsers) {
            users.add(User.reliable(random.nextInt(1, slots + 1), random.nextDouble(0.02, 0.4), rates));
        }
        users.add(random.nextInt(users.size() + 1), User.throughput(rates));
        List<Fading> laws = List.of(Fading.rayleigh(), Fading.rician(2), Fading.nakagami(1.5));
        List<Link> links = users.stream()
                .map(user ->
                        new Link(Math.pow(10, random.nextDouble(-9, -7.5)), -70, 1200, laws.get(random.nextInt(3))))
                .toList();
        return new Scenario("random", new Problem(slots, users, splits.get(0).size(), splits), 1e-3, 1e6, 30, links);
    }

    static Scenario twoUsers(long seed) {
        return of(
                seed,
                1,
                5,
                List.of(0, 1, 2),
                List.of(List.of(0.0, 1.0), List.of(0.2, 0.8), List.of(0.8, 0.2), List.of(1.0, 0.0)));
    }
}

package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.planning.internal.pass.LiveStates;

/**
 * A scenario as the relaxation sees it, over all placements or one region of them: each user's chain and services, and what the
 * access point can offer. Immutable.
 */
public record CoupledProblem(
        PerUserModel model, List<UserChain> chains, List<UserServices> services, TransmissionCatalog catalog) {
    public Problem problem() {
        return catalog.problem();
    }

    UserChain chain(int user) {
        return chains.get(user);
    }

    /** How often an episode is placed in it. */
    double share() {
        return chains.stream().mapToDouble(UserChain::share).reduce(1, (product, share) -> product * share);
    }

    /** Its regions, when each user's placements are cut into so many stretches. The last user's change fastest. */
    List<CoupledProblem> regions(int[] parts) {
        List<CoupledProblem> regions = new ArrayList<>();
        int count = Arrays.stream(parts).reduce(1, Math::multiplyExact);
        for (int region = 0; region < count; region++) {
            UserChain[] own = new UserChain[parts.length];
            for (int user = parts.length - 1, rest = region; user >= 0; rest /= parts[user--]) {
                own[user] = chain(user).part(rest % parts[user], parts[user]);
            }
            regions.add(new CoupledProblem(
                    model,
                    List.of(own),
                    IntStream.range(0, own.length)
                            .mapToObj(user -> services.get(user).within(own[user]))
                            .toList(),
                    catalog));
        }
        return regions;
    }

    double jointContexts() {
        return chains.stream().mapToDouble(UserChain::size).reduce(1, (product, size) -> product * size);
    }

    /** About the packets that one subchannel earns in a slot. */
    double unit() {
        return IntStream.range(0, services.size())
                .filter(user -> problem().limitOfUser(user) < 0)
                .mapToObj(user -> services.get(user).packets())
                .flatMapToDouble(Arrays::stream)
                .reduce(1, Math::max);
    }

    /** Work is counted in offers and services that are weighed, which take a few nanoseconds each. This is all the users' passes. */
    double userProblemsWork() {
        return problem().processes().stream()
                .mapToDouble(process -> LiveStates.count(process, problem().slots())
                        * Arrays.stream(services.get(process.user()).deliveries())
                                .flatMap(Arrays::stream)
                                .mapToInt(byMove -> 3 + byMove.length)
                                .sum())
                .sum();
    }

    /** The access point's over an episode, in one joint context. */
    public double slotProblemsWork() {
        return (catalog.size() * (problem().subchannels() > 1 ? 2.0 : 1) + 4.0 * catalog.serviceCount() + 100)
                * problem().slots();
    }

    /** Steps to the next combination of these users' contexts, the last one changing fastest; false after the last. */
    static boolean advance(int[] contexts, int[] users, List<UserChain> chains) {
        for (int at = users.length - 1; at >= 0; at--) {
            contexts[users[at]] =
                    (contexts[users[at]] + 1) % chains.get(users[at]).size();
            if (contexts[users[at]] > 0) {
                return true;
            }
        }
        return false;
    }
}

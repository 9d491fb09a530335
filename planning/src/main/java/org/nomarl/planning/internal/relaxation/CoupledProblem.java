package org.nomarl.planning.internal.relaxation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.choice.TransmissionCatalog;
import org.nomarl.planning.internal.pass.LiveStates;

/** The weakly coupled CMDP, over all placements or one region. Both lists are indexed by user. Immutable. */
public record CoupledProblem(
        PerUserModel model, List<UserChain> chains, List<UserServices> services, TransmissionCatalog catalog) {
    public Problem problem() {
        return catalog.problem();
    }

    UserChain chain(int user) {
        return chains.get(user);
    }

    /** The probability that an episode's placements lie in this region. */
    double share() {
        return chains.stream().mapToDouble(UserChain::share).reduce(1, (product, share) -> product * share);
    }

    /** Cuts each user's placements into {@code parts[user]} intervals. The last user's interval changes fastest. */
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

    /** The scale of prices: the most mean reward that any service gives a throughput user, or else a user's weight. */
    double unit() {
        return IntStream.range(0, services.size())
                .filter(user -> problem().processOfUser(user) < 0)
                .mapToObj(user -> MathArrays.scale(
                        problem().users().get(user).weight(), services.get(user).packets()))
                .flatMapToDouble(Arrays::stream)
                .reduce(problem().weightScale(), Math::max);
    }

    /** The work of all user subproblems. A unit of work, one offer or service evaluated, takes a few nanoseconds. */
    double userProblemsWork() {
        return problem().processes().stream()
                .mapToDouble(process -> LiveStates.count(process, problem().slots())
                        * Arrays.stream(services.get(process.user()).deliveries())
                                .flatMap(Arrays::stream)
                                .mapToInt(byMove -> 3 + byMove.length)
                                .sum())
                .sum();
    }

    /** The work of all slot subproblems in one joint context, in offers and services evaluated. */
    public double slotProblemsWork() {
        return (catalog.size() * (problem().subchannels() > 1 ? 2.0 : 1) + 4.0 * catalog.serviceCount() + 100)
                * problem().slots();
    }

    /** Steps to the next combination of these users' contexts, the last changing fastest. False after the last one. */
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

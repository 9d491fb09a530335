package org.nomarl.experiments.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.channel.internal.DataFiles;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.models.GivingUp;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.SavedPolicy;
import org.nomarl.models.internal.PerUserPolicy;

/**
 * A per-user policy transferred to a scenario with other vehicles. Each vehicle is played as the policy's user with the same kind, messages, weight and rates that is nearest in mean SNR and limit.
 *
 * @param like the matched user of the policy, as {@code [scenario's user]}
 */
public record OtherTraffic(Mixture policy, int[] like) {
    /** In the distance between two users, a factor of 2 in their limits counts as this many dB of mean SNR. */
    private static final double DB_PER_DOUBLING = 1;

    static OtherTraffic of(SavedPolicy saved, Scenario scenario) {
        return of(saved.policy(), madeFor(saved), scenario);
    }

    /** The policy's own scenario. Empty if it was learned from a log, or if its measured files are gone. */
    private static Optional<Scenario> madeFor(SavedPolicy saved) {
        try {
            return Optional.of(Scenarios.read(
                    Documents.parse("scenario", saved.scenario()),
                    "scenario",
                    new DataFiles(Path.of(""), new HashMap<>(), warning -> {})));
        } catch (InvalidInputException e) {
            return Optional.empty();
        }
    }

    /** Transfers the policy. Payloads that it dropped on purpose are served, as the new users may have no slack. */
    public static OtherTraffic of(Mixture policy, Optional<Scenario> madeFor, Scenario scenario) {
        Problem own = policy.problem();
        Problem other = scenario.problem();
        if (!policy.components().stream()
                .allMatch(part ->
                        GivingUp.baseOf(part.policy()) instanceof PerUserPolicy parts && parts.isTransferable())) {
            throw new InvalidInputException(
                    "the policy was made for other states or actions than the scenario has: number of users ("
                            + own.users().size() + " against " + other.users().size()
                            + "); to play one for other traffic, train it with --set form=per-user");
        }
        if (own.slots() != other.slots()
                || own.subchannels() != other.subchannels()
                || own.isUplink() != other.isUplink()
                || own.actions().superposedUsers() != other.actions().superposedUsers()
                || !own.powerSplits().equals(other.powerSplits())) {
            throw new InvalidInputException(
                    "a policy can be played for other vehicles only with its own slots, link, subchannels, superposedUsers and powerSplits");
        }
        int[] uses = new int[own.users().size()];
        int[] like = new int[other.users().size()];
        for (int user = 0; user < like.length; user++) {
            like[user] = nearest(own, madeFor, scenario, user, uses);
            uses[like[user]]++;
        }
        IdentityHashMap<Policy, Policy> recast = new IdentityHashMap<>();
        Map<Policy, Double> weights = new LinkedHashMap<>();
        policy.components()
                .forEach(part -> weights.merge(
                        recast.computeIfAbsent(
                                GivingUp.baseOf(part.policy()), base -> ((PerUserPolicy) base).forUsers(other, like)),
                        part.weight(),
                        Double::sum));
        return new OtherTraffic(
                new Mixture(
                        other,
                        History.none(),
                        weights.entrySet().stream()
                                .map(part -> new Mixture.Component(Math.min(1, part.getValue()), part.getKey()))
                                .toList()),
                like);
    }

    private static int nearest(Problem own, Optional<Scenario> madeFor, Scenario scenario, int user, int[] uses) {
        User wanted = scenario.problem().users().get(user);
        ToDoubleFunction<Integer> distance = at -> madeFor.map(
                                made -> Math.abs(Decibels.of(made.meanSnr(at) / scenario.meanSnr(user))))
                        .orElse(0.0)
                + DB_PER_DOUBLING
                        * Math.abs(Math.log(demand(own, own.users().get(at)) / demand(own, wanted)) / Math.log(2));
        return IntStream.range(0, uses.length)
                .boxed()
                .filter(at -> isAlike(own.users().get(at), wanted))
                .min(Comparator.comparingDouble(distance).thenComparingInt(at -> uses[at]))
                .orElseThrow(() -> new InvalidInputException(
                        "none of the policy's " + uses.length + " users has the kind, packets and rates of user "
                                + (user + 1) + ", with the same traffic and weight"));
    }

    /** Whether the values that were learned for one user hold for the other, apart from their channels and limits. */
    private static boolean isAlike(User one, User other) {
        return one.kind() == other.kind()
                && one.sizes().equals(other.sizes())
                && Objects.equals(one.traffic(), other.traffic())
                && one.weight() == other.weight()
                && one.rates().equals(other.rates());
    }

    private static double demand(Problem problem, User user) {
        return user.status()
                ? Math.min(problem.slots(), user.maxMeanAge())
                : user.reliable() ? user.maxOutage() + 1e-12 : 1 + user.minThroughput();
    }

    public String warning() {
        return "the policy was made for other traffic; users 1 to " + like.length + " are played as its users "
                + Arrays.stream(like).mapToObj(user -> String.valueOf(user + 1)).collect(Collectors.joining(", "))
                + ", and what was confirmed for it does not carry over";
    }
}

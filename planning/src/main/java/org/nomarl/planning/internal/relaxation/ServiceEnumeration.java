package org.nomarl.planning.internal.relaxation;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.Interruption;
import org.nomarl.models.internal.choice.TransmissionCatalog;
import org.nomarl.models.internal.choice.TransmissionTable;

/** Builds the {@link CoupledProblem} from a model, by listing each user's services and the undominated offers. */
public final class ServiceEnumeration {
    /** A transmission and each served user's service. On an uplink, a fraction is the weight of the next service. */
    private record Offer(int number, double power, double[] places) {}

    private ServiceEnumeration() {}

    /** Considers only the transmissions whose numbers are {@code allowed}. */
    public static CoupledProblem of(PerUserModel model, IntPredicate allowed) {
        Problem problem = model.problem();
        Map<Long, List<Transmission>> sent = byUserGroup(model, allowed);
        List<List<Signal>> signals = distinctSignals(model, sent.values());
        return problem.isUplink()
                ? uplink(model, sent, signals)
                : downlink(
                        model,
                        sent,
                        signals,
                        IntStream.range(0, signals.size())
                                .mapToObj(user ->
                                        UserServices.of(model, model.chains().get(user), signals.get(user)))
                                .toList());
    }

    /** Groups transmissions by the bit set of users served. Of those differing only in silent users, one is kept. */
    private static Map<Long, List<Transmission>> byUserGroup(PerUserModel model, IntPredicate allowed) {
        Problem problem = model.problem();
        Map<Long, List<Transmission>> groups = new TreeMap<>();
        Set<List<Number>> seen = new HashSet<>();
        for (int number = 0; number < problem.actionCount(); number++) {
            Transmission sent = problem.transmission(number);
            List<Number> signature = new ArrayList<>();
            sent.signals()
                    .forEach(signal -> signature.addAll(
                            List.of(signal.user(), signal.rate(), signal.power(), model.service(signal))));
            if (sent.served() != 0 && allowed.test(number) && (sent.served() == sent.users() || seen.add(signature))) {
                groups.computeIfAbsent(sent.served(), unused -> new ArrayList<>())
                        .add(sent);
            }
        }
        return groups;
    }

    private static List<Integer> kind(PerUserModel model, Signal signal) {
        return List.of(signal.rate(), model.service(signal));
    }

    /** By user, one signal for each rate and way of decoding. */
    private static List<List<Signal>> distinctSignals(PerUserModel model, Collection<List<Transmission>> groups) {
        List<Map<List<Integer>, Signal>> found = Stream.<Map<List<Integer>, Signal>>generate(LinkedHashMap::new)
                .limit(model.chains().size())
                .toList();
        groups.forEach(group -> group.forEach(sent ->
                sent.signals().forEach(signal -> found.get(signal.user()).putIfAbsent(kind(model, signal), signal))));
        return found.stream()
                .<List<Signal>>map(own -> List.copyOf(own.values()))
                .toList();
    }

    private static Offer offer(Transmission sent, ToDoubleFunction<Signal> place) {
        return new Offer(
                sent.number(),
                sent.signals().stream().mapToDouble(Signal::power).sum(),
                sent.signals().stream()
                        .sorted(Comparator.comparingInt(Signal::user))
                        .mapToDouble(place)
                        .toArray());
    }

    /** On a downlink, a signal fixes its user's service. Only services that an undominated offer gives are kept. */
    private static CoupledProblem downlink(
            PerUserModel model,
            Map<Long, List<Transmission>> sent,
            List<List<Signal>> signals,
            List<UserServices> all) {
        Problem problem = model.problem();
        List<List<List<Integer>>> kinds = signals.stream()
                .map(own -> own.stream().map(signal -> kind(model, signal)).toList())
                .toList();
        List<Map<List<Integer>, Integer>> numbers = kinds.stream()
                .map(own -> IntStream.range(0, own.size()).boxed().collect(Collectors.toMap(own::get, at -> at)))
                .toList();
        List<UserChain> chains = model.chains();
        Map<List<Integer>, Boolean> covering = new HashMap<>();
        Covering covers = (user, first, second) -> covering.computeIfAbsent(
                List.of(user, (int) first, (int) second),
                unused -> all.get(user).covers((int) first, (int) second, problem.processOfUser(user) >= 0));
        List<List<Integer>> used =
                Stream.<List<Integer>>generate(ArrayList::new).limit(all.size()).toList();
        Map<Long, List<List<Offer>>> tables = new LinkedHashMap<>();
        sent.forEach((served, transmissions) -> {
            int[] users = users(served);
            List<Offer> kept = undominated(
                    problem,
                    users,
                    transmissions.stream()
                            .map(one -> offer(
                                    one,
                                    signal -> requireNonNull(
                                            numbers.get(signal.user()).get(kind(model, signal)))))
                            .filter(offer -> !sendsInVain(
                                    problem,
                                    users,
                                    at -> IntStream.range(
                                                    0, chains.get(users[at]).size())
                                            .allMatch(context -> all.get(users[at])
                                                            .successProbability(context, (int) offer.places()[at])
                                                    == 0))),
                    covers);
            kept.forEach(offer -> Arrays.setAll(offer.places(), at -> {
                if (!used.get(users[at]).contains((int) offer.places()[at])) {
                    used.get(users[at]).add((int) offer.places()[at]);
                }
                return used.get(users[at]).indexOf((int) offer.places()[at]);
            }));
            tables.put(served, List.of(kept));
        });
        return laidOut(
                model,
                tables,
                IntStream.range(0, all.size())
                        .mapToObj(user -> UserServices.of(
                                model,
                                model.chains().get(user),
                                used.get(user).stream()
                                        .map(signals.get(user)::get)
                                        .toList()))
                        .toList());
    }

    /** On an uplink, a BLER depends on the partners' channels, so a group has a table for each joint context. */
    private static CoupledProblem uplink(
            PerUserModel model, Map<Long, List<Transmission>> sent, List<List<Signal>> signals) {
        Problem problem = model.problem();
        List<UserChain> chains = model.chains();
        // Until the knots are known, a place is twice the signal's rate plus its success probability.
        Covering covers = (user, first, second) -> first >= second && (int) first / 2 == (int) second / 2;
        Map<Long, List<List<Offer>>> tables = (model.isThreadSafe()
                        ? sent.entrySet().parallelStream()
                        : sent.entrySet().stream())
                .collect(Collectors.toMap(
                        Map.Entry::getKey,
                        group -> {
                            int[] users = users(group.getKey());
                            BiFunction<Transmission, int[], double[]> patternsOf = model.patterns();
                            int[] contexts = new int[chains.size()];
                            List<List<Offer>> byContexts = new ArrayList<>();
                            do {
                                Interruption.check();
                                byContexts.add(undominated(
                                        problem,
                                        users,
                                        group.getValue().stream().map(one -> {
                                            double[] patterns = patternsOf.apply(one, contexts);
                                            return offer(
                                                    one,
                                                    signal -> 2 * signal.rate()
                                                            + Math.max(0, 1 - signal.missedIn(patterns)));
                                        }),
                                        covers));
                            } while (CoupledProblem.advance(contexts, users, chains));
                            return byContexts;
                        },
                        (first, second) -> first,
                        TreeMap::new));
        Map<List<Integer>, DoubleArrayList> offered = new HashMap<>();
        replacePlaces(tables, chains, (user, context, place) -> {
            offered.computeIfAbsent(List.of(user, context, (int) place / 2), unused -> new DoubleArrayList())
                    .add(place % 2);
            return place;
        });
        List<UserServices> knots = IntStream.range(0, chains.size())
                .mapToObj(user -> {
                    int[] rates = signals.get(user).stream()
                            .mapToInt(Signal::rate)
                            .distinct()
                            .sorted()
                            .toArray();
                    double[][][] own = new double[chains.get(user).size()][][];
                    Arrays.setAll(
                            own,
                            context -> Arrays.stream(rates)
                                    .mapToObj(rate ->
                                            offered.getOrDefault(List.of(user, context, rate), new DoubleArrayList()))
                                    .map(all -> Arrays.stream(all.toArray())
                                            .distinct()
                                            .sorted()
                                            .toArray())
                                    .toArray(double[][]::new));
                    return UserServices.knots(rates, own, problem.processOfUser(user) >= 0);
                })
                .toList();
        replacePlaces(
                tables, chains, (user, context, place) -> knots.get(user).place(context, (int) place / 2, place % 2));
        return laidOut(model, tables, knots);
    }

    private interface Placing {
        double replace(int user, int context, double place);
    }

    /** Replaces each place of an uplink's offers, whose tables follow the order of their users' joint contexts. */
    private static void replacePlaces(Map<Long, List<List<Offer>>> tables, List<UserChain> chains, Placing placing) {
        tables.forEach((served, byContexts) -> {
            int[] users = users(served);
            int[] contexts = new int[chains.size()];
            for (List<Offer> offers : byContexts) {
                offers.forEach(offer -> Arrays.setAll(
                        offer.places(), at -> placing.replace(users[at], contexts[users[at]], offer.places()[at])));
                CoupledProblem.advance(contexts, users, chains);
            }
        });
    }

    private static int[] users(long served) {
        return BitSet.valueOf(new long[] {served}).stream().toArray();
    }

    /** Whether an offer has a signal that is never decoded, to a user for whom rate 0 is allowed instead. */
    private static boolean sendsInVain(Problem problem, int[] users, IntPredicate neverHeard) {
        return IntStream.range(0, users.length)
                .anyMatch(at -> problem.users().get(users[at]).rates().get(0) == 0 && neverHeard.test(at));
    }

    private interface Covering {
        boolean covers(int user, double first, double second);
    }

    /** Drops each offer that another covers for every user, and with no more power if energy is limited. */
    private static List<Offer> undominated(Problem problem, int[] users, Stream<Offer> offers, Covering covering) {
        BiPredicate<Offer, Offer> dominates =
                (first, second) -> (!problem.band().limitsEnergy() || first.power() <= second.power())
                        && IntStream.range(0, users.length)
                                .allMatch(at -> covering.covers(users[at], first.places()[at], second.places()[at]));
        List<Offer> kept = new ArrayList<>();
        offers.forEachOrdered(offer -> {
            if (kept.stream().noneMatch(other -> dominates.test(other, offer))) {
                kept.removeIf(other -> dominates.test(offer, other));
                kept.add(offer);
            }
        });
        return kept;
    }

    private static CoupledProblem laidOut(
            PerUserModel model, Map<Long, List<List<Offer>>> offers, List<UserServices> services) {
        Problem problem = model.problem();
        int[] first = new int[services.size() + 1];
        Arrays.setAll(
                first,
                user -> user == 0 ? 0 : first[user - 1] + services.get(user - 1).count());
        List<TransmissionCatalog.UserGroup> groups = new ArrayList<>();
        offers.forEach((served, tables) -> {
            int[] users = users(served);
            if (tables.stream().anyMatch(table -> !table.isEmpty())) {
                groups.add(new TransmissionCatalog.UserGroup(
                        served,
                        users,
                        tables.stream()
                                .map(table -> table(table, users, first, problem.isUplink()))
                                .toArray(TransmissionTable[]::new)));
            }
        });
        return new CoupledProblem(
                model,
                model.chains(),
                services,
                new TransmissionCatalog(
                        problem,
                        groups,
                        first,
                        model.chains().stream().mapToInt(UserChain::size).toArray()));
    }

    private static TransmissionTable table(List<Offer> offers, int[] users, int[] first, boolean lotteries) {
        int places = offers.size() * users.length;
        TransmissionTable table = new TransmissionTable(
                offers.stream().mapToInt(Offer::number).toArray(),
                new float[offers.size()],
                new int[places],
                new float[lotteries ? places : 0]);
        for (int at = 0; at < places; at++) {
            Offer offer = offers.get(at / users.length);
            double place = offer.places()[at % users.length];
            table.powers()[at / users.length] = (float) offer.power();
            table.services()[at] = first[users[at % users.length]] + (int) place;
            if (lotteries) {
                table.shares()[at] = (float) (place % 1);
            }
        }
        return table;
    }
}

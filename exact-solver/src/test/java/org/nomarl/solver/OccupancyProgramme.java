package org.nomarl.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Action;
import org.nomarl.env.Problem;
import org.nomarl.env.User;
import org.nomarl.env.channel.Link;
import org.nomarl.env.channel.Scenario;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * The optimum as a linear programme over every joint action, written from the model alone: it shares no receiver, law, limit or
 * pass with the solver. Every user's gain is one of {@link #GAINS}, and user 1 stands at one of its listed distances.
 */
final class OccupancyProgramme {
    static final double[] GAINS = {0.1, 0.7, 2.2};

    private record Place(int slot, List<Integer> backlogs, int distance) {}

    /** The chance of each list of packets delivered, by user, and the summed power shares. */
    private record Outcome(Map<List<Integer>, Double> chances, double power) {}

    private final Scenario scenario;
    private final Problem problem;
    private final int users;
    private final List<Double> distances;
    private final ExpressionsBasedModel model = new ExpressionsBasedModel();
    private final Map<Object, Expression> rows = new HashMap<>();

    OccupancyProgramme(Scenario scenario) {
        this.scenario = scenario;
        problem = scenario.problem();
        users = problem.users().size();
        distances = scenario.links().get(0).siting().meters();
    }

    OptionalDouble optimum() {
        for (int distance = 0; distance < distances.size(); distance++) {

            List<Map.Entry<Double, Set<Outcome>>> byReports = byReports(distance);
            Set<Place> places = Set.of(
                    new Place(0, problem.users().stream().map(User::packets).toList(), distance));
            while (!places.isEmpty()) {
                Set<Place> next = new LinkedHashSet<>();
                for (Place place : places) {
                    for (int shown = 0; shown < byReports.size(); shown++) {
                        Expression flow = row(List.of(place, shown))
                                .level(place.slot() == 0 ? byReports.get(shown).getKey() / distances.size() : 0);
                        byReports
                                .get(shown)
                                .getValue()
                                .forEach(outcome -> addVariable(place, flow, outcome, byReports, next));
                    }
                }
                places = next;
            }
        }
        Optimisation.Result result = model.maximise();
        return result.getState().isOptimal() ? OptionalDouble.of(result.getValue()) : OptionalDouble.empty();
    }

    private Expression row(Object key) {
        return rows.computeIfAbsent(key, unused -> model.addExpression());
    }

    private void addVariable(
            Place place,
            Expression flow,
            Outcome outcome,
            List<Map.Entry<Double, Set<Outcome>>> byReports,
            Set<Place> next) {
        Variable variable = model.addVariable().lower(0);
        Map<Expression, Double> terms = new HashMap<>(Map.of(flow, 1.0));
        double reward = 0;
        if (problem.band().limitsEnergy()) {
            double slotJoules = scenario.slotSeconds() * Math.pow(10, scenario.powerDbm() / 10) / 1000;
            terms.put(row("energy").upper(problem.band().maxEnergyJoules() / slotJoules), outcome.power());
        }
        for (Map.Entry<List<Integer>, Double> delivery : outcome.chances().entrySet()) {
            List<Integer> left = IntStream.range(0, users)
                    .mapToObj(user -> Math.max(
                            0, place.backlogs().get(user) - delivery.getKey().get(user)))
                    .toList();
            Place after = new Place(place.slot() + 1, left, place.distance());
            for (int user = 0; user < users; user++) {
                User demands = problem.users().get(user);
                if (!demands.reliable()) {
                    reward += delivery.getValue() * delivery.getKey().get(user);
                    terms.merge(
                            row("packets " + user).lower(demands.minThroughput()),
                            delivery.getValue() * delivery.getKey().get(user),
                            Double::sum);
                } else if (after.slot() == problem.slots() && left.get(user) > 0) {
                    // Where user 1 has zones, each of its distances is one.
                    boolean zoned = demands.zones().isCut();
                    terms.merge(
                            row("outage " + user + (zoned ? " " + place.distance() : ""))
                                    .upper(demands.maxOutage() / (zoned ? distances.size() : 1)),
                            delivery.getValue(),
                            Double::sum);
                }
            }
            for (int shown = 0; after.slot() < problem.slots() && shown < byReports.size(); shown++) {
                next.add(after);
                terms.merge(
                        row(List.of(after, shown)),
                        -delivery.getValue() * byReports.get(shown).getKey(),
                        Double::sum);
            }
        }
        variable.weight(reward);
        terms.forEach((row, factor) -> row.set(variable, factor));
    }

    /** For each combination of report levels, its chance and what the joint actions can do there. */
    private List<Map.Entry<Double, Set<Outcome>>> byReports(int distance) {
        int combinations = (int) Math.pow(GAINS.length, users);
        Map<List<Boolean>, List<double[]>> snrsByReports = new LinkedHashMap<>();
        for (int code = 0; code < combinations; code++) {
            double[] snrs = new double[users];
            for (int user = 0, rest = code; user < users; user++, rest /= GAINS.length) {
                Link link = scenario.links().get(user);
                snrs[user] = GAINS[rest % GAINS.length]
                        * (user == 0 ? 1e-3 / Math.pow(distances.get(distance), 2) : link.gain())
                        * Math.pow(10, (scenario.powerDbm() - link.noiseDbm()) / 10);
            }
            List<Boolean> reports = Arrays.stream(snrs)
                    .mapToObj(snr -> scenario.reports() != null
                            && 10 * Math.log10(snr)
                                    >= scenario.reports().snrThresholdsDb().get(0))
                    .toList();
            snrsByReports.computeIfAbsent(reports, unused -> new ArrayList<>()).add(snrs);
        }
        return snrsByReports.values().stream()
                .map(draws -> Map.entry((double) draws.size() / combinations, outcomes(draws)))
                .toList();
    }

    private Set<Outcome> outcomes(List<double[]> draws) {
        List<Action> all = IntStream.range(0, problem.actions().size())
                .mapToObj(problem.actions()::get)
                .toList();
        List<List<Action>> joint = new ArrayList<>(all.stream().map(List::of).toList());
        if (problem.subchannels() == 2) {
            joint.add(List.of());
            for (int first = 0; first < all.size(); first++) {
                for (Action second : all.subList(0, first)) {
                    Action one = all.get(first);
                    if (IntStream.range(0, users)
                            .allMatch(user ->
                                    one.rates().get(user) * second.rates().get(user) == 0)) {
                        joint.add(List.of(one, second));
                    }
                }
            }
        }
        Set<Outcome> outcomes = new LinkedHashSet<>();
        for (List<Action> sent : joint) {
            Map<List<Integer>, Double> chances = new HashMap<>();
            for (double[] snrs : draws) {
                chances.merge(
                        IntStream.range(0, users)
                                .mapToObj(user -> sent.stream()
                                        .mapToInt(one -> decodes(one, user, snrs)
                                                ? one.rates().get(user)
                                                : 0)
                                        .sum())
                                .toList(),
                        1.0,
                        Double::sum);
            }
            chances.replaceAll((packets, count) -> count / draws.size());
            outcomes.add(new Outcome(
                    chances,
                    !problem.band().limitsEnergy()
                            ? 0
                            : sent.stream()
                                    .mapToDouble(one -> IntStream.range(0, users)
                                            .mapToDouble(user -> one.rates().get(user) > 0
                                                    ? one.powers().get(user)
                                                    : 0)
                                            .sum())
                                    .sum()));
        }
        return outcomes;
    }

    private boolean decodes(Action action, int user, double[] snrs) {
        IntToDoubleFunction received = signal -> !problem.isUplink()
                ? snrs[user] * action.powers().get(signal)
                : action.rates().get(signal) == 0
                        ? 0
                        : snrs[signal] * action.powers().get(signal);
        Set<Integer> cancelled = new HashSet<>();
        for (int signal : action.order()) {
            double interference = action.order().stream()
                    .filter(other -> other != signal)
                    .mapToDouble(other -> received.applyAsDouble(other)
                            * (cancelled.contains(other) ? scenario.reception().residualInterference() : 1))
                    .sum();
            double bits =
                    action.rates().get(signal) * scenario.links().get(signal).packetBits();
            if (received.applyAsDouble(signal) / (1 + interference)
                    >= Math.pow(2, bits / scenario.slotSeconds() / scenario.bandwidthHz()) - 1) {
                cancelled.add(signal);
            }
        }
        return cancelled.contains(user);
    }
}

package org.nomarl.experiments.internal.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.nomarl.env.Action;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.internal.Decibels;
import org.nomarl.env.internal.tables.ObservationRows;

/**
 * Joins the choices of vehicles that decide apart into the access point's action. Choice 0 is silence, and the others
 * count through the subchannels, then the power levels, then the vehicle's rates above 0.
 */
public final class Vehicles {
    private record Request(int user, double level, int rate) {}

    private final Problem problem;
    private final double[] levels;
    private final int[][] rates;

    /** By user, the observation's column with its mean SNR in dB, or −1 if that is always {@link #meanSnrs}. */
    private final int[] snrColumns;

    private final double[] meanSnrs;
    private final int width;
    private final int idle;

    /** Transmissions by their requests, strongest first. */
    private final Map<List<Request>, Integer> numbers = new ConcurrentHashMap<>();

    public Vehicles(Scenario scenario) {
        problem = scenario.problem();
        int users = problem.users().size();
        for (int user = 0; user < users; user++) {
            if (problem.users().get(user).rates().get(0) != 0) {
                throw new InvalidInputException(
                        "a vehicle must be able to stay silent, so add 0 to user " + (user + 1) + "'s rates");
            }
        }
        levels = problem.powerSplits().stream()
                .flatMap(List::stream)
                .mapToDouble(share -> share)
                .filter(share -> share > 0)
                .distinct()
                .sorted()
                .toArray();
        rates = problem.users().stream()
                .map(user -> user.rates().stream()
                        .mapToInt(rate -> rate)
                        .filter(rate -> rate > 0)
                        .toArray())
                .toArray(int[][]::new);
        List<String> names =
                ObservationRows.columns(problem).stream().map(Feature::name).toList();
        width = names.size();
        snrColumns = IntStream.range(0, users)
                .map(user -> names.indexOf(ChannelFeatures.MEAN_SNR + (user + 1)))
                .toArray();
        meanSnrs = IntStream.range(0, users).mapToDouble(scenario::meanSnr).toArray();
        idle = problem.subchannels() > 1 ? problem.actionCount() : number(List.of());
    }

    /** The power shares that some split lists, in ascending order. */
    public double[] levels() {
        return levels.clone();
    }

    public int[] rates(int user) {
        return rates[user].clone();
    }

    /** Maps choices {@code [row * users + user]} to actions {@code [row * subchannels + subchannel]}. */
    public long[] join(float[] observations, long[] choices) {
        int rows = choices.length / rates.length;
        long[] actions = new long[rows * problem.subchannels()];
        for (int row = 0; row < rows; row++) {
            List<List<Request>> bySubchannel = IntStream.range(0, problem.subchannels())
                    .<List<Request>>mapToObj(unused -> new ArrayList<>())
                    .toList();
            for (int user = 0; user < rates.length; user++) {
                int each = levels.length * rates[user].length;
                int choice =
                        ForeignPolicy.checked(choices[row * rates.length + user], 1 + problem.subchannels() * each) - 1;
                if (choice >= 0) {
                    bySubchannel
                            .get(choice / each)
                            .add(new Request(
                                    user,
                                    levels[choice % each / rates[user].length],
                                    rates[user][choice % rates[user].length]));
                }
            }
            for (int subchannel = 0; subchannel < bySubchannel.size(); subchannel++) {
                List<Request> requests = bySubchannel.get(subchannel);
                requests.sort(strongestFirst(observations, row));
                actions[row * problem.subchannels() + subchannel] = requests.isEmpty()
                                || requests.size() > problem.actions().superposedUsers()
                        ? idle
                        : numbers.computeIfAbsent(requests, this::number);
            }
        }
        return actions;
    }

    /** On a downlink, every receiver hears all signals through its own gain, so the power alone decides. */
    private Comparator<Request> strongestFirst(float[] observations, int row) {
        return Comparator.comparingDouble(request -> -request.level()
                * (!problem.isUplink()
                        ? 1
                        : snrColumns[request.user()] < 0
                                ? meanSnrs[request.user()]
                                : Decibels.toLinear(observations[row * width + snrColumns[request.user()]])));
    }

    /** Silent users fill the places that are left. They are tried before and after the senders, as splits go by file order. */
    private int number(List<Request> requests) {
        List<Integer> senders = requests.stream().map(Request::user).toList();
        List<Integer> others = IntStream.range(0, rates.length)
                .filter(user -> !senders.contains(user))
                .boxed()
                .toList();
        int places = problem.actions().superposedUsers() - senders.size();
        List<Integer> sent = new ArrayList<>(Collections.nCopies(rates.length, 0));
        double[] asked = new double[rates.length];
        for (Request request : requests) {
            sent.set(request.user(), request.rate());
            asked[request.user()] = request.level();
        }
        int nearest = -1;
        double least = Double.POSITIVE_INFINITY;
        for (List<Integer> silent :
                List.of(others.subList(0, places), others.subList(others.size() - places, others.size()))) {
            List<Integer> order = new ArrayList<>(senders);
            order.addAll(silent);
            int[] inFileOrder = order.stream().mapToInt(user -> user).sorted().toArray();
            for (List<Double> split : problem.powerSplits()) {
                Double[] powers = new Double[rates.length];
                Arrays.fill(powers, 0.0);
                double distance = 0;
                for (int at = 0; at < inFileOrder.length; at++) {
                    int user = inFileOrder[at];
                    powers[user] = split.get(at);
                    // A silent user's share is not sent, so it only breaks ties.
                    distance += (senders.contains(user) ? 1 : 1e-9) * Math.pow(split.get(at) - asked[user], 2);
                }
                if (distance < least) {
                    least = distance;
                    nearest = problem.actions().indexOf(new Action(order, List.of(powers), sent));
                }
            }
        }
        return nearest;
    }
}

package org.nomarl.env;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * Every transmission of a problem, numbered by decoding order, then power split, then rates. Saved policies store these
 * numbers, so the numbering is part of their format. A <em>position</em> is an index into the decoding order.
 */
public final class ActionTable {
    /** Other programs round shares, to single precision or to 0.333. */
    private static final double SHARE_TOLERANCE = 5e-4;

    private final List<User> users;
    private final List<List<Double>> splits;
    private final int width;
    private final int size;
    private final Map<List<Integer>, Integer> firstOfOrder = new HashMap<>();
    /** This array, {@code rate} and {@code power} are {@code [action * width + position]}. */
    private final byte[] user;

    private final int[] rate;
    private final double[] power;

    ActionTable(List<User> users, int width, List<List<Double>> splits) {
        this.users = users;
        this.splits = splits;
        this.width = width;
        double count = count(users, width) * splits.size();
        if (count > SizeLimits.ACTIONS) {
            throw new InvalidInputException(
                    "powerSplits",
                    "with these users and rates make " + Numbers.count(count)
                            + " actions, above the limit of " + Numbers.count(SizeLimits.ACTIONS)
                            + "; lower superposedUsers, or list fewer rates or splits");
        }
        size = (int) count;
        user = new byte[size * width];
        rate = new int[size * width];
        power = new double[size * width];
        addOrders(new ArrayList<>(), 0);
    }

    /** The transmissions per split: the sum, over ordered choices of users, of the product of their rate counts. */
    private static double count(List<User> users, int width) {
        double[] ways = new double[width + 1];
        ways[0] = 1;
        for (User candidate : users) {
            for (int chosen = width; chosen > 0; chosen--) {
                ways[chosen] += ways[chosen - 1] * candidate.rates().size() * chosen;
            }
        }
        return ways[width];
    }

    private int addOrders(List<Integer> order, int first) {
        if (order.size() == width) {
            return addActions(List.copyOf(order), first);
        }
        int next = first;
        for (int candidate = 0; candidate < users.size(); candidate++) {
            if (!order.contains(candidate)) {
                order.add(candidate);
                next = addOrders(order, next);
                order.remove(order.size() - 1);
            }
        }
        return next;
    }

    private int addActions(List<Integer> order, int first) {
        firstOfOrder.put(order, first);
        int[] members = members(order);
        int rateChoices = 1;
        for (int member : members) {
            rateChoices *= users.get(member).rates().size();
        }
        int action = first;
        for (List<Double> split : splits) {
            for (int choice = 0; choice < rateChoices; choice++, action++) {
                int digits = choice;
                for (int rank = width - 1; rank >= 0; rank--) {
                    List<Integer> rates = users.get(members[rank]).rates();
                    int at = action * width + order.indexOf(members[rank]);
                    user[at] = (byte) members[rank];
                    power[at] = split.get(rank);
                    rate[at] = rates.get(digits % rates.size());
                    digits /= rates.size();
                }
            }
        }
        return action;
    }

    private static int[] members(List<Integer> order) {
        return order.stream().mapToInt(Integer::intValue).sorted().toArray();
    }

    public int size() {
        return size;
    }

    public int superposedUsers() {
        return width;
    }

    public int user(int action, int position) {
        return user[action * width + position];
    }

    public int rate(int action, int position) {
        return rate[action * width + position];
    }

    public double power(int action, int position) {
        return power[action * width + position];
    }

    public Action get(int action) {
        Objects.checkIndex(action, size);
        List<Integer> order = new ArrayList<>();
        List<Double> powers = new ArrayList<>(Collections.nCopies(users.size(), 0.0));
        List<Integer> rates = new ArrayList<>(Collections.nCopies(users.size(), 0));
        for (int position = 0; position < width; position++) {
            order.add(user(action, position));
            powers.set(user(action, position), power(action, position));
            rates.set(user(action, position), rate(action, position));
        }
        return new Action(order, powers, rates);
    }

    /**
     * The action's number.
     *
     * @throws InvalidInputException saying which part of it the problem does not offer
     */
    public int indexOf(Action action) {
        Integer first = firstOfOrder.get(action.order());
        if (first == null) {
            throw new InvalidInputException("order '" + action.orderText() + "' must list " + width
                    + " different users out of 1 to " + users.size());
        }
        for (int other = 0; other < users.size(); other++) {
            if (!action.order().contains(other)
                    && (action.powers().get(other) != 0 || action.rates().get(other) != 0)) {
                throw new InvalidInputException("user " + (other + 1) + " has power or a rate but is not in the order");
            }
        }
        int[] members = members(action.order());
        int index = nearestSplit(
                Arrays.stream(members).mapToObj(action.powers()::get).toList());
        for (int member : members) {
            List<Integer> rates = users.get(member).rates();
            int digit = rates.indexOf(action.rates().get(member));
            if (digit < 0) {
                throw new InvalidInputException("rate " + action.rates().get(member) + " is not among user "
                        + (member + 1) + "'s rates " + rates);
            }
            index = index * rates.size() + digit;
        }
        return first + index;
    }

    /**
     * The transmission to these distinct users, in this decoding order, whose split is nearest to the requested shares.
     * A user with a rate above 0 gets some power, if any split allows that.
     *
     * @param shares the requested share of the power, as {@code [user]}
     * @param rates an index into each user's rates, as {@code [user]}
     */
    public int nearest(List<Integer> order, double[] shares, int[] rates) {
        int[] members = members(order);
        int index = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int split = 0; split < splits.size(); split++) {
            double distance = 0;
            for (int rank = 0; rank < width; rank++) {
                double share = splits.get(split).get(rank);
                // A rate without power is never intended, so such a split ranks last.
                boolean starved = share == 0 && users.get(members[rank]).rates().get(rates[members[rank]]) > 0;
                distance += Math.pow(share - shares[members[rank]], 2) + (starved ? width : 0);
            }
            index = distance < smallest ? split : index;
            smallest = Math.min(smallest, distance);
        }
        for (int member : members) {
            index = index * users.get(member).rates().size() + rates[member];
        }
        return requireNonNull(firstOfOrder.get(order)) + index;
    }

    private int nearestSplit(List<Double> shares) {
        int nearest = -1;
        double smallest = SHARE_TOLERANCE;
        for (int split = 0; split < splits.size(); split++) {
            double distance = 0;
            for (int rank = 0; rank < width; rank++) {
                distance = Math.max(distance, Math.abs(splits.get(split).get(rank) - shares.get(rank)));
            }
            if (distance < smallest) {
                smallest = distance;
                nearest = split;
            }
        }
        if (nearest < 0) {
            throw new InvalidInputException("power split " + shares + " is not among the scenario's powerSplits");
        }
        return nearest;
    }
}

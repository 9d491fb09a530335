package org.nomarl.env;

import java.util.List;
import java.util.stream.Collectors;
import org.nomarl.env.internal.Numbers;

/**
 * One transmission, as files and messages spell it.
 *
 * @param order the superposed users (from 0), first decoded first
 * @param powers every user's share of the power, 0 when not served
 * @param rates every user's packets in the slot, 0 when not served
 */
public record Action(List<Integer> order, List<Double> powers, List<Integer> rates) {
    public Action {
        order = List.copyOf(order);
        powers = List.copyOf(powers);
        rates = List.copyOf(rates);
    }

    /** The order as files write it, with users numbered from 1: {@code 2>1}. */
    public String orderText() {
        return order.stream().map(user -> Integer.toString(user + 1)).collect(Collectors.joining(">"));
    }

    @Override
    public String toString() {
        return "order " + orderText() + ", powers "
                + order.stream()
                        .sorted()
                        .map(user -> Numbers.exact(powers.get(user)))
                        .collect(Collectors.joining("/"))
                + ", rates "
                + order.stream()
                        .sorted()
                        .map(user -> rates.get(user).toString())
                        .collect(Collectors.joining("/"));
    }
}

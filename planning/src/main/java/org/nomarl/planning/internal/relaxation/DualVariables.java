package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;

/**
 * The prices of the relaxation. Any of them give a bound.
 *
 * @param prices by reliable user and then the slots left less one, at {@code context * services + service}
 * @param multipliers one for each limit, per unit of its cost
 */
record DualVariables(CoupledProblem coupled, double[][][] prices, double[] multipliers) {
    static DualVariables free(CoupledProblem coupled) {
        Problem problem = coupled.problem();
        return new DualVariables(
                coupled,
                problem.processes().stream()
                        .map(process -> new double[problem.slots()]
                                [coupled.chain(process.user()).size()
                                        * coupled.services().get(process.user()).count()])
                        .toArray(double[][][]::new),
                new double[problem.limits().size()]);
    }

    /** With each slot's prices times a factor, by the slots left. */
    DualVariables scaled(IntToDoubleFunction factor, double[] newMultipliers) {
        DualVariables scaled = free(coupled);
        for (int payload = 0; payload < prices.length; payload++) {
            double[][] own = prices[payload];
            Arrays.setAll(scaled.prices[payload], slot -> MathArrays.scale(factor.applyAsDouble(slot + 1), own[slot]));
        }
        return new DualVariables(coupled, scaled.prices, newMultipliers.clone());
    }

    /** What a packet to this throughput user earns: itself, and the price of its limit. */
    double perPacket(int user) {
        return 1 - price(limit -> limit.user() == user ? limit.profile().perPacket() : 0);
    }

    /** What a slot at full power costs. */
    double powerPrice() {
        return price(limit -> limit.profile().perPower());
    }

    /** Σ λ·c over the limits that are linear in what is sent. */
    private double price(ToDoubleFunction<Limit> cost) {
        List<Limit> limits = coupled.problem().limits();
        double price = 0;
        for (int at = coupled.problem().processes().size(); at < limits.size(); at++) {
            price += multipliers[at] * cost.applyAsDouble(limits.get(at));
        }
        return price;
    }

    /** What all the limits allow, at their multipliers. */
    double allowance() {
        List<Limit> limits = coupled.problem().limits();
        return IntStream.range(0, limits.size())
                .mapToDouble(at -> multipliers[at]
                        * (limits.get(at).bound() - limits.get(at).cost(0)))
                .sum();
    }

    /** By user, what the access point earns for each service in one slot, at {@code context * services + service}. */
    double[][] earnings(int slotsLeft) {
        double[][] earnings = new double[coupled.services().size()][];
        Arrays.setAll(earnings, user -> {
            int payload = coupled.problem().limitOfUser(user);
            return payload >= 0
                    ? prices[payload][slotsLeft - 1]
                    : MathArrays.scale(
                            perPacket(user), coupled.services().get(user).packets());
        });
        return earnings;
    }
}

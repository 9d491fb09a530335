package org.nomarl.planning.internal.relaxation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.Measures;

/**
 * The prices p and multipliers λ of one region. Any non-negative values give an upper bound.
 *
 * @param prices in packets, {@code [reliable user][slotsLeft - 1][context * services + service]}
 * @param multipliers {@code [limit]}, in packets per unit of the limit's cost
 */
record DualVariables(CoupledProblem coupled, double[][][] prices, double[] multipliers) {
    /** All prices and multipliers at 0. */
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

    /** A copy with new multipliers, and each slot's prices times {@code factor} of its slots left. */
    DualVariables scaled(IntToDoubleFunction factor, double[] newMultipliers) {
        DualVariables scaled = free(coupled);
        for (int payload = 0; payload < prices.length; payload++) {
            double[][] own = prices[payload];
            Arrays.setAll(scaled.prices[payload], slot -> MathArrays.scale(factor.applyAsDouble(slot + 1), own[slot]));
        }
        return new DualVariables(coupled, scaled.prices, newMultipliers.clone());
    }

    /** The Lagrangian reward of a packet to this throughput user: its weight, plus the term of any minimum. */
    double perPacket(int user) {
        return coupled.problem().users().get(user).weight()
                - price(limit -> limit.user() == user ? limit.profile().perPacket() : 0);
    }

    /** The Lagrangian cost of sending at full power on one subchannel for one slot. */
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

    /** The dual function's constant term: Σ λ·d, and the reward of weighted messages if none were lost. */
    double allowance() {
        List<Limit> limits = coupled.problem().limits();
        return new Measures(coupled.problem()).rewardAtNoCost()
                + IntStream.range(0, limits.size())
                        .mapToDouble(at -> multipliers[at]
                                * (limits.get(at).bound() - limits.get(at).cost(0)))
                        .sum();
    }

    /** Each service's term in the slot reward R, {@code [user][context * services + service]}. */
    double[][] earnings(int slotsLeft) {
        double[][] earnings = new double[coupled.services().size()][];
        Arrays.setAll(earnings, user -> {
            int payload = coupled.problem().processOfUser(user);
            return payload >= 0
                    ? prices[payload][slotsLeft - 1]
                    : MathArrays.scale(
                            perPacket(user), coupled.services().get(user).packets());
        });
        return earnings;
    }
}

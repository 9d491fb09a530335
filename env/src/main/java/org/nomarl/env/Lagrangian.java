package org.nomarl.env;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.internal.UserProcess;

/**
 * The Lagrangian reward r − Σ λ·cost of a constrained MDP (Altman, 1999), which every learner maximises. It is linear,
 * so it applies alike to one slot and to expected totals.
 *
 * @param multipliers the Lagrange multiplier λ of each limit, in packets per unit of cost
 */
public record Lagrangian(double[] multipliers) {
    public double of(double reward, double[] costs) {
        double value = reward;
        for (int limit = 0; limit < multipliers.length; limit++) {
            value -= charge(limit, costs[limit]);
        }
        return value;
    }

    /** What one limit's cost takes off the reward. */
    public double charge(int limit, double cost) {
        return multipliers[limit] * cost;
    }

    /** What a unit of the process's cost takes off the Lagrangian, in the zone that is shown. Not API. */
    public double perCost(Problem problem, UserProcess process, State shown) {
        List<Limit> limits = problem.limits();
        double price = process.penalty();
        // A user's limits start no earlier than its process's index.
        for (int at = process.index();
                at < limits.size() && limits.get(at).profile().chargedByProcess();
                at++) {
            price += limits.get(at).user() == process.user()
                    ? charge(at, limits.get(at).ofProcess(process.user(), shown))
                    : 0;
        }
        return price;
    }

    /** The reward plus Σ λ·(δ − cost), where δ is a limit's bound. An episode earns λ·δ only once. */
    public double withAllowance(double reward, double[] costs, double[] bounds) {
        double value = reward;
        for (int limit = 0; limit < multipliers.length; limit++) {
            value -= charge(limit, costs[limit] - bounds[limit]);
        }
        return value;
    }

    /** Refuses multipliers that are negative, or that are not one for each of the problem's limits. */
    public static Lagrangian checked(Problem problem, double... multipliers) {
        Checks.length(
                "lambda",
                multipliers.length,
                problem.limits().size(),
                problem.limitsOnlyOutages() ? "reliable user" : "limit");
        for (double multiplier : multipliers) {
            Checks.range("lambda", multiplier, 0, 1e100);
        }
        return new Lagrangian(multipliers.clone());
    }

    /** Checks and converts multipliers in packets per unit of each limit's {@link Limit#value value}. */
    public static Lagrangian ofPrices(Problem problem, double... prices) {
        double[] multipliers = checked(problem, prices).multipliers();
        Arrays.setAll(
                multipliers,
                limit -> prices[limit] * Math.abs(problem.limits().get(limit).valuePerCost()));
        return new Lagrangian(multipliers);
    }

    /** The multipliers in packets per unit of each limit's value: per outage, packet or joule. */
    public double[] prices(Problem problem) {
        return IntStream.range(0, multipliers.length)
                .mapToDouble(limit -> multipliers[limit]
                        / Math.abs(problem.limits().get(limit).valuePerCost()))
                .toArray();
    }
}

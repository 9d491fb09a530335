package org.nomarl.experiments.internal.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Decibels;

/**
 * Maps a continuous action, {@code [user * PER_USER + (priority, power, rate)]} in [−1, 1], to a discrete one. Users
 * are sorted by priority, and each subchannel takes the next ones, in that decoding order.
 */
public final class BoxActions {
    static final int PER_USER = 3;
    private static final double STEEPNESS = 2.5;

    /** The span of a power coordinate when every split uses the full power, so that only power ratios matter. */
    private static final double RANGE_DB = 30;

    private BoxActions() {}

    /** Maps points {@code [row][user][PER_USER]} to transmission numbers {@code [row][subchannel]}, both flattened. */
    public static long[] nearest(Problem problem, double[] points) {
        int users = problem.users().size();
        int rows = points.length / (PER_USER * users);
        boolean byRatio = !problem.isUplink()
                && problem.powerSplits().stream()
                        .mapToDouble(split ->
                                split.stream().mapToDouble(share -> share).sum())
                        .allMatch(sum -> sum == 0 || sum > 1 - 1e-9);
        long[] numbers = new long[rows * problem.subchannels()];
        for (int row = 0; row < rows; row++) {
            fill(
                    problem,
                    byRatio,
                    Arrays.copyOfRange(points, row * PER_USER * users, (row + 1) * PER_USER * users),
                    numbers,
                    row * problem.subchannels());
        }
        return numbers;
    }

    private static void fill(Problem problem, boolean byRatio, double[] point, long[] numbers, int start) {
        int users = problem.users().size();
        int width = problem.actions().superposedUsers();
        double[] shares = new double[users];
        int[] rates = new int[users];
        for (int user = 0; user < users; user++) {
            int count = problem.users().get(user).rates().size();
            double power = point[PER_USER * user + 1];
            shares[user] = byRatio ? Decibels.toLinear(RANGE_DB * fraction(power)) : share(power);
            rates[user] = Math.min(count - 1, (int) (fraction(point[PER_USER * user + 2]) * count));
        }
        List<Integer> line = IntStream.range(0, users)
                .boxed()
                .sorted(Comparator.comparingDouble(user -> -fraction(point[PER_USER * user])))
                .toList();
        for (int subchannel = 0; subchannel < problem.subchannels(); subchannel++) {
            int first = Math.min(users, subchannel * width);
            List<Integer> order = new ArrayList<>(line.subList(first, Math.min(users, first + width)));
            // If too few users are left, users of earlier subchannels fill the places at rate 0.
            for (int at = 0; at < first && !order.isEmpty() && order.size() < width; at++) {
                int user = line.get(at);
                if (problem.users().get(user).rates().get(0) == 0) {
                    order.add(user);
                    shares[user] = 0;
                    rates[user] = 0;
                }
            }
            double total =
                    byRatio ? order.stream().mapToDouble(user -> shares[user]).sum() : 1;
            order.forEach(user -> shares[user] /= total);
            numbers[start + subchannel] = order.size() < width
                    ? problem.actionCount()
                    : problem.actions().nearest(order, shares, rates);
        }
    }

    /** A power share, for when the total power is chosen too. Shares near 0 and 1 get more of the range. */
    private static double share(double coordinate) {
        return fraction(Math.tanh(STEEPNESS * coordinate) / Math.tanh(STEEPNESS));
    }

    private static double fraction(double coordinate) {
        return Math.max(0, Math.min(1, (coordinate + 1) / 2));
    }
}

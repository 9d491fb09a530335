package org.nomarl.env;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.nomarl.env.internal.Numbers;

/** Validates and sorts power splits. */
final class Splits {
    private static final double SHARE_ROUNDING = 1e-6;

    private Splits() {}

    /** The checked splits, sorted in the order that numbers the transmissions. */
    static List<List<Double>> checked(List<List<Double>> splits, int superposedUsers, Direction direction) {
        Checks.distinctAndNotEmpty("powerSplits", splits);
        splits.forEach(split -> check(split, superposedUsers, direction));
        return splits.stream()
                .map(List::copyOf)
                .sorted((first, second) -> Arrays.compare(first.toArray(Double[]::new), second.toArray(Double[]::new)))
                .toList();
    }

    static double sum(List<Double> split) {
        return split.stream().mapToDouble(share -> share).sum();
    }

    private static void check(List<Double> split, int superposedUsers, Direction direction) {
        if (split.size() != superposedUsers) {
            throw fault(
                    split,
                    "has " + split.size() + " shares, but needs one for each of the " + superposedUsers
                            + " superposed users");
        }
        if (!split.stream().allMatch(share -> share >= 0)) {
            throw fault(split, "has a share below 0");
        }
        if (direction == Direction.UPLINK && Collections.max(split) > 1) {
            throw fault(split, "has a share above 1; on an uplink, each is a fraction of one vehicle's full power");
        }
        if (direction == Direction.DOWNLINK && sum(split) > 1 + SHARE_ROUNDING) {
            throw fault(
                    split,
                    "sums to " + Numbers.brief(sum(split))
                            + "; shares are fractions of the total power and sum to at most 1");
        }
    }

    private static InvalidInputException fault(List<Double> split, String cause) {
        return new InvalidInputException("powerSplits", "entry " + split + " " + cause);
    }
}

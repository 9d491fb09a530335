package org.nomarl.env;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.internal.Checks;
import org.nomarl.env.internal.Limits;

/**
 * A number that an environment shows beside the state, such as a channel report.
 *
 * @param levels every value that it can take, in ascending order; empty if it is continuous
 * @param user the user (from 0) whose acknowledgements alone it can tell of, or {@link #ANY_USER}
 */
public record Feature(String name, double lowest, double highest, List<Double> levels, int user) {
    public static final int ANY_USER = -1;

    public Feature {
        if (name.isBlank()) {
            throw new InvalidInputException("a feature needs a name");
        }
        if (!(lowest <= highest) || !Double.isFinite(highest - lowest)) {
            throw new InvalidInputException("the feature '" + name + "' needs finite bounds, the lower one first");
        }
        levels = levels.stream().distinct().sorted().toList();
        levels.forEach(level -> Checks.range(name, level, lowest, highest));
        Checks.range("user", user, ANY_USER, Limits.USERS - 1);
    }

    public static Feature continuous(String name, double lowest, double highest) {
        return new Feature(name, lowest, highest, List.of(), ANY_USER);
    }

    public static Feature discrete(String name, double... levels) {
        Checks.count(name, levels.length, Limits.FEATURE_LEVELS);
        DoubleSummaryStatistics range = Arrays.stream(levels).summaryStatistics();
        return new Feature(
                name,
                range.getMin(),
                range.getMax(),
                Arrays.stream(levels).boxed().toList(),
                ANY_USER);
    }

    /** A discrete feature with the values 0 to {@code count − 1}. */
    public static Feature numbered(String name, int count) {
        return discrete(name, IntStream.range(0, count).asDoubleStream().toArray());
    }

    /** The same feature, declared to bear on this user's acknowledgements and no other's. */
    public Feature ofUser(int owner) {
        return new Feature(name, lowest, highest, levels, owner);
    }

    public boolean isDiscrete() {
        return !levels.isEmpty();
    }

    public boolean allows(double value) {
        return isDiscrete() ? Collections.binarySearch(levels, value + 0.0) >= 0 : value >= lowest && value <= highest;
    }
}

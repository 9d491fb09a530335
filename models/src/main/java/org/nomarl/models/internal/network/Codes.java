package org.nomarl.models.internal.network;

import java.util.Arrays;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.History;

/** Encodings of a number as network inputs. Each writes from {@code at}, and returns the next free index. */
public final class Codes {
    static final int TRACES = 2 * History.GRADES;
    private static final int MOST_LEVELS = 48;

    private Codes() {}

    /** The number of inputs in a thermometer (unary) code for values up to {@code largest}. */
    public static int levels(int largest) {
        return Math.min(largest, MOST_LEVELS);
    }

    public static int thermometer(float value, int largest, float[] into, int at) {
        int levels = levels(largest);
        float height = levels == largest ? value : value * levels / largest;
        for (int level = 0; level < levels && level < height; level++) {
            into[at + level] = Math.min(1, height - level);
        }
        return at + levels;
    }

    /** The largest value of each of the process's {@link UserProcess#details() details}. */
    public static int[] detailRanges(UserProcess process) {
        return process.details().stream().mapToInt(UserProcess.Detail::highest).toArray();
    }

    public static int detailLevels(int[] ranges) {
        return Arrays.stream(ranges).map(Codes::levels).sum();
    }

    /** A thermometer code of each of a queue's details. */
    public static int details(int[] details, int[] ranges, float[] into, int offset) {
        int at = offset;
        for (int detail = 0; detail < details.length; detail++) {
            at = thermometer((float) details[detail], ranges[detail], into, at);
        }
        return at;
    }

    /** A one-hot code of the trace that a slot left in the history; all zeros for no trace. */
    static int trace(int trace, float[] into, int at) {
        if (trace > 0) {
            into[at + trace - 1] = 1;
        }
        return at + TRACES;
    }

    static int ramps(double[] knots) {
        return Math.max(0, knots.length - 1);
    }

    /** A piecewise-linear code, with one ramp between each two neighbouring knots. */
    static int ramps(double value, double[] knots, float[] into, int at) {
        for (int knot = 1; knot < knots.length; knot++) {
            double height = value >= knots[knot]
                    ? 1
                    : value <= knots[knot - 1] ? 0 : (value - knots[knot - 1]) / (knots[knot] - knots[knot - 1]);
            // Each ramp is 0 on the side of the middle knot, which keeps usual inputs small.
            into[at + knot - 1] = (float) (2 * knot < knots.length ? 1 - height : height);
        }
        return at + ramps(knots);
    }
}

package org.nomarl.env;

import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * When a reliable user's messages arrive, and how long each may wait. All times are in slots.
 *
 * @param period the time between two opportunities for a message to arrive
 * @param offset the slots before the first opportunity
 * @param probability the probability that a message arrives at an opportunity
 * @param minGap the least time from one message to the next
 * @param deadline the time within which a message must be delivered whole, counting the slot of its arrival
 */
public record Traffic(int period, int offset, double probability, int minGap, int deadline) {
    public Traffic {
        Checks.range("period", period, 1, SizeLimits.SLOTS);
        Checks.range("offset", offset, 0, SizeLimits.SLOTS);
        if (probability == 0) {
            throw new InvalidInputException("probability", "is 0, so no message can arrive");
        }
        Checks.range("probability", probability, 0, 1);
        Checks.range("minGap", minGap, 1, SizeLimits.SLOTS);
        Checks.range("deadline", deadline, 1, SizeLimits.SLOTS);
    }

    /** A message in every {@code period} slots from the first, each due before the next arrives. */
    public static Traffic periodic(int period) {
        return new Traffic(period, 0, 1, 1, period);
    }

    /** A message in each slot with this probability. */
    public static Traffic bernoulli(double probability, int deadline) {
        return new Traffic(1, 0, probability, 1, deadline);
    }

    public Traffic withOffset(int slots) {
        return new Traffic(period, slots, probability, minGap, deadline);
    }

    public Traffic withProbability(double other) {
        return new Traffic(period, offset, other, minGap, deadline);
    }

    public Traffic withMinGap(int slots) {
        return new Traffic(period, offset, probability, slots, deadline);
    }

    public Traffic withDeadline(int slots) {
        return new Traffic(period, offset, probability, minGap, slots);
    }

    /** Refuses traffic of which no message fits into an episode of this length. */
    public void checkFits(int slots) {
        if (deadline > slots) {
            throw new InvalidInputException(
                    "deadline",
                    "is " + deadline + " slots" + (deadline == period ? " (the period, unless it is given)" : "")
                            + ", which is longer than the episode's " + slots + "; lower it, or raise slots");
        }
        if (offset + deadline > slots) {
            throw new InvalidInputException(
                    "offset",
                    "is " + offset + ", so no message can arrive: the first would be due in slot " + (offset + deadline)
                            + ", after the episode's " + slots + "; lower offset or deadline, or raise slots");
        }
    }

    /** The opportunities in an episode. There are none whose deadline would pass its end. */
    int opportunities(int slots) {
        return (slots - deadline - offset) / period + 1;
    }

    /** The opportunities after each arrival that {@code minGap} rules out. */
    int blocked() {
        return (minGap - 1) / period;
    }

    /** The most messages that can arrive in an episode. */
    public int mostMessages(int slots) {
        return (opportunities(slots) - 1) / (blocked() + 1) + 1;
    }

    /** The mean number of messages in an episode. */
    public double meanMessages(int slots) {
        // By opportunity, the probability of an arrival. Arrivals among the blocked ones before it exclude each other.
        double[] arrivals = new double[opportunities(slots)];
        double recent = 0;
        for (int at = 0; at < arrivals.length; at++) {
            arrivals[at] = probability * Math.max(0, 1 - recent);
            recent += arrivals[at] - (at >= blocked() ? arrivals[at - blocked()] : 0);
        }
        return StatUtils.sum(arrivals);
    }

    /** The traffic in words, such as "every 5 slots, due within 4". */
    public String inWords() {
        return (probability < 1 ? "with probability " + Numbers.exact(probability) + " " : "")
                + (period == 1 ? "in each slot" : "every " + period + " slots")
                + (offset > 0 ? " from slot " + (offset + 1) : "")
                + (minGap > period ? ", at least " + minGap + " apart" : "")
                + ", due within " + deadline;
    }
}

package org.nomarl.agents.internal.offline;

import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.log.LoggedSlot;

/**
 * Tests whether a user's acknowledgement tells of its next one. Each is compared with its action's record before
 * it, so under independent fading the products of successive surprises average 0 whatever policy was logged.
 */
final class CorrelationCheck {
    private static final double LEAST_TRIES = 10;
    private static final double CLEAR_STANDARD_ERRORS = 5;

    private final ActionTable actions;
    private final AckCounts before;
    private final double[] lastSurprise;
    private final long[] lastHeard;
    private final double[] products;
    private final double[] squaredProducts;
    private final double[] lastVariance;
    private final double[] expectedSquares;
    private long episode;
    private int slotNumber;
    private long clock;

    /** The experience must hold each slot only after it was added here. */
    CorrelationCheck(Problem problem, AckCounts before) {
        actions = problem.actions();
        this.before = before;
        int users = problem.users().size();
        lastSurprise = new double[users];
        lastHeard = new long[users];
        products = new double[users];
        squaredProducts = new double[users];
        lastVariance = new double[users];
        expectedSquares = new double[users];
    }

    void add(LoggedSlot slot) {
        clock += slot.episode() == episode && slot.slot() == slotNumber + 1 ? 1 : 2;
        episode = slot.episode();
        slotNumber = slot.slot();
        double tries = before.tries(0, slot.action());
        for (int position = 0; tries >= LEAST_TRIES && position < actions.superposedUsers(); position++) {
            if (actions.rate(slot.action(), position) > 0) {
                int user = actions.user(slot.action(), position);
                double missRate = before.misses(slot.action(), position) / tries;
                double surprise = (1 - (slot.acks() >>> user & 1)) - missRate;
                double variance = missRate * (1 - missRate);
                if (lastHeard[user] == clock - 1) {
                    double product = surprise * lastSurprise[user];
                    products[user] += product;
                    squaredProducts[user] += product * product;
                    expectedSquares[user] += variance * lastVariance[user];
                }
                lastSurprise[user] = surprise;
                lastVariance[user] = variance;
                lastHeard[user] = clock;
            }
        }
    }

    /** Two misses in a row are rare, so either estimate of the spread alone can come out far too small. */
    private boolean isCorrelated(int user) {
        return Math.abs(products[user])
                > CLEAR_STANDARD_ERRORS * Math.sqrt(Math.max(squaredProducts[user], expectedSquares[user]));
    }

    Optional<String> warning() {
        String users = IntStream.range(0, products.length)
                .filter(this::isCorrelated)
                .mapToObj(user -> "user " + (user + 1))
                .collect(Collectors.joining(", "));
        return users.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "the log's acknowledgements are correlated from slot to slot (" + users
                                + "); estimates and bounds from it assume that they are not, so the true outage can be far higher");
    }
}

package org.nomarl.models.internal.network;

import java.util.Arrays;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.History;

/**
 * Scores an action by what it delivers: one output for each reliable user and rate, and with memory one for each
 * signal that a user can leave in the history. Thousands of actions share a few dozen outputs.
 *
 * <p>The penalty for a payload that can no longer fit follows from the backlog rule, so it is added here and the
 * network need not learn that cliff.
 */
public final class FactoredHead implements QHead {
    private static final int SIGNALS = 2 * History.GRADES;

    private final Problem problem;
    private final History history;
    private final boolean duelling;
    private final int[] maxRates;
    private final int[][] rates;
    private final int[] bands;
    /** Per limit. Part and output share a number; without duelling, the first is the user's "nothing delivered". */
    private final int[] firstPart;

    private final int firstSignalPart;
    private final int count;

    FactoredHead(Problem problem, History history, int[] maxRates, boolean duelling, int[] bands) {
        this.bands = bands;
        this.problem = problem;
        this.history = history;
        this.maxRates = maxRates;
        this.duelling = duelling || maxRates.length == 0;
        rates = new int[maxRates.length][];
        firstPart = new int[maxRates.length];
        int next = 1;
        for (int limit = 0; limit < maxRates.length; limit++) {
            rates[limit] = problem.reliableUser(limit).rates().stream()
                    .mapToInt(Integer::intValue)
                    .filter(rate -> rate > 0)
                    .toArray();
            firstPart[limit] = next;
            next += 1 + rates[limit].length * bands[limit];
        }
        firstSignalPart = next;
        count = next + (history.slots() > 0 ? problem.users().size() * SIGNALS : 0);
    }

    int bands(int limit) {
        return bands[limit];
    }

    /** The part for a delivery at a positive rate, after which the user moves to this band. */
    public int part(int limit, int rate, int band) {
        return firstPart[limit] + 1 + Arrays.binarySearch(rates[limit], rate) * bands[limit] + band;
    }

    @Override
    public int outputCount() {
        return count;
    }

    @Override
    public int partCount() {
        return count;
    }

    @Override
    public int[] parts(int action, long acks) {
        ActionTable actions = problem.actions();
        int[] parts = new int[2 * actions.superposedUsers()];
        int found = 0;
        for (int position = 0; position < actions.superposedUsers(); position++) {
            int user = actions.user(action, position);
            int limit = problem.limitOfUser(user);
            if (limit >= 0 && actions.rate(action, position) > 0 && (acks >>> user & 1) != 0) {
                parts[found++] = part(limit, actions.rate(action, position), 0);
            }
            int signal = history.slots() == 0 ? 0 : history.signal(history.next(0, action, acks), 0, user);
            if (signal > 0) {
                parts[found++] = firstSignalPart + user * SIGNALS + signal - 1;
            }
        }
        return Arrays.copyOf(parts, found);
    }

    @Override
    public double knownReward(int action, long acks) {
        return problem.reward(action, acks);
    }

    @Override
    public void partValues(State state, Valuation valuation, float[] outputs, int offset, double[] values) {
        // After the last slot there is no future to learn.
        double scale = state.slotsLeft() == 1 ? 0 : valuation.scale();
        values[0] = duelling ? scale * outputs[offset] : 0;
        for (int limit = 0; limit < rates.length; limit++) {
            double nothing = duelling ? 0 : scale * outputs[offset + firstPart[limit]];
            double penalty =
                    state.backlog(limit) > reach(state, limit) ? valuation.multipliers()[limit] : 0;
            values[0] += nothing - penalty;
            for (int rate = 0; rate < rates[limit].length; rate++) {
                int output = outputFor(state, limit, rate);
                for (int band = 0; band < bands[limit]; band++) {
                    values[firstPart[limit] + 1 + rate * bands[limit] + band] =
                            output < 0 ? 0 : scale * outputs[offset + output + band] - nothing + penalty;
                }
            }
        }
        for (int part = firstSignalPart; part < count; part++) {
            values[part] = scale * outputs[offset + part];
        }
    }

    @Override
    public void addCoefficients(State state, double[] partWeights, float[] coefficients, int offset) {
        if (state.slotsLeft() == 1) {
            return;
        }
        coefficients[offset] += duelling ? (float) partWeights[0] : 0;
        for (int limit = 0; limit < rates.length; limit++) {
            double nothing = partWeights[0];
            for (int rate = 0; rate < rates[limit].length; rate++) {
                int output = outputFor(state, limit, rate);
                for (int band = 0; output >= 0 && band < bands[limit]; band++) {
                    double weight = partWeights[firstPart[limit] + 1 + rate * bands[limit] + band];
                    coefficients[offset + output + band] += (float) weight;
                    nothing -= weight;
                }
            }
            coefficients[offset + firstPart[limit]] += duelling ? 0 : (float) nothing;
        }
        for (int part = firstSignalPart; part < count; part++) {
            coefficients[offset + part] += (float) partWeights[part];
        }
    }

    /** The most packets that the slots after this one can carry. */
    private long reach(State state, int limit) {
        return (long) maxRates[limit] * (state.slotsLeft() - 1);
    }

    /** The output that values this delivery, or -1 where it changes nothing. Rates that finish a payload share one. */
    private int outputFor(State state, int limit, int rate) {
        int backlog = state.backlog(limit);
        if (backlog == 0 || backlog - rates[limit][rate] > reach(state, limit)) {
            return -1;
        }
        int enough = rate;
        while (enough > 0 && rates[limit][enough - 1] >= backlog) {
            enough--;
        }
        return firstPart[limit] + 1 + enough * bands[limit];
    }
}

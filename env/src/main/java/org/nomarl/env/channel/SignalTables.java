package org.nomarl.env.channel;

import java.util.Arrays;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;

/**
 * What a batch looks up for each transmission, and last for an idle subchannel. All but the first are by position.
 *
 * @param rates the packets that a delivery brings
 */
record SignalTables(long[] served, byte[][] users, double[][] thresholds, int[][] rates) {
    static SignalTables of(Problem problem, Receiver receiver) {
        ActionTable actions = problem.actions();
        int width = actions.superposedUsers();
        int size = actions.size() + 1;
        SignalTables tables =
                new SignalTables(new long[size], new byte[width][size], new double[width][size], new int[width][size]);
        for (int position = 0; position < width; position++) {
            Arrays.fill(tables.thresholds[position], Double.POSITIVE_INFINITY);
            for (int number = 0; number < actions.size(); number++) {
                int user = actions.user(number, position);
                int rate = actions.rate(number, position);
                tables.served[number] |= rate > 0 ? 1L << user : 0;
                tables.users[position][number] = (byte) user;
                tables.rates[position][number] = rate;
                // A rate of 0 always decodes, but with several subchannels another may be serving that user.
                if (rate > 0 || problem.subchannels() == 1) {
                    tables.thresholds[position][number] = receiver.threshold(number, position);
                }
            }
        }
        return tables;
    }
}

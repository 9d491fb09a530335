package org.nomarl.env.channel;

import java.util.Arrays;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;

/**
 * A batch's lookup tables: {@code served} is {@code [transmission]}, the others {@code [position][transmission]}. The
 * last transmission stands for an idle subchannel. Thresholds are linear fading gains, and rates are packets.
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
                // Rate 0 always decodes, but must not acknowledge for a user whom another subchannel serves.
                if (rate > 0 || problem.subchannels() == 1) {
                    tables.thresholds[position][number] = receiver.threshold(number, position);
                }
            }
        }
        return tables;
    }
}

package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;

/**
 * What a factored network's outputs are worth.
 *
 * @param scale the packets that one unit of output stands for
 * @param penalties by payload, the price of leaving it alone undelivered
 */
public record Valuation(Lagrangian prices, double scale, double[] penalties) {
    public static Valuation of(Problem problem, Lagrangian prices, double scale) {
        double[] penalties = new double[problem.reliable().size()];
        double allDelivered = prices.of(0, problem.deadlineCosts(new State(0, new int[penalties.length])));
        Arrays.setAll(penalties, payload -> {
            int[] left = new int[penalties.length];
            left[payload] = 1;
            return allDelivered - prices.of(0, problem.deadlineCosts(new State(0, left)));
        });
        return new Valuation(prices, scale, penalties);
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, prices.multipliers());
        out.writeDouble(scale);
    }

    static Valuation read(DataInput in, Problem problem) throws IOException {
        double[] multipliers = Binary.readDoubles(in);
        Binary.require(multipliers.length == problem.limits().size(), "the network does not match the scenario");
        return of(problem, new Lagrangian(multipliers), in.readDouble());
    }
}

package org.nomarl.models.internal.decomposed;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;

/**
 * An action-value function with one term for each user (Russell and Zimdars, 2003; Sunehag et al., 2018):
 *
 * <pre>
 * Q(s, a) = Σ over users k of  W_k(s_k) + g_k(σ_k) · m_k(s_k, rate of σ_k)
 * </pre>
 *
 * Here s_k is the user's own state and σ_k the signal that the action sends it. W is the value of waiting, and the
 * second term is the signal's advantage, which is 0 without a signal. The advantage is factored into a gate g, which all
 * states share, and a value m, which all signals of one rate share. A throughput user has no state, so its W is 0 and
 * its m is the rate. The greedy action is then a matching.
 *
 * @param values {@code [process][row * width + column]}: W and then each m, in the {@link Layout}'s rows
 * @param gates {@code [user][context * kinds + kind]}
 * @param prices the multipliers, which the processes' values already include, and which price packets and power
 */
public record DecomposedQ(Layout layout, float[][] values, float[][] gates, Lagrangian prices) {
    /** All values at 0, and gates that are optimistic, so that every kind of signal is tried. */
    public static DecomposedQ untrained(Layout layout) {
        Problem problem = layout.problem();
        float[][] gates = new float[problem.users().size()][];
        Arrays.setAll(gates, user -> new float[layout.contexts().count(user) * layout.kinds(user)]);
        Arrays.stream(gates).forEach(own -> Arrays.fill(own, 1));
        return new DecomposedQ(
                layout,
                problem.processes().stream()
                        .map(process -> new float[layout.rows(process) * layout.width(process.user())])
                        .toArray(float[][]::new),
                gates,
                new Lagrangian(new double[problem.limits().size()]));
    }

    /** The same tables, not copied, at other multipliers. */
    public DecomposedQ at(Lagrangian other) {
        return new DecomposedQ(layout, values, gates, other);
    }

    public DecomposedQ copy() {
        return new DecomposedQ(layout, copy(values), copy(gates), prices);
    }

    private static float[][] copy(float[][] tables) {
        return Arrays.stream(tables).map(float[]::clone).toArray(float[][]::new);
    }

    /** W, the value of not being served in this state. */
    public float waiting(UserProcess process, State state) {
        return values[process.index()][layout.row(process, state) * layout.width(process.user())];
    }

    /** The Lagrangian reward of a packet to this throughput user: its weight, and more if it has a minimum. */
    public double perPacket(int user) {
        return layout.rewardScale() * layout.problem().users().get(user).weight()
                - price(limit -> limit.user() == user ? limit.profile().perPacket() : 0);
    }

    /** The price of a unit of this user's cost: its multipliers, and its weight. */
    public double costPrice(UserProcess process) {
        return process.penalty() + price(limit -> limit.user() == process.user() ? 1 : 0);
    }

    /** The Lagrangian cost of one signal at full power. */
    double powerPrice() {
        return price(limit -> limit.profile().perPower());
    }

    private double price(ToDoubleFunction<Limit> cost) {
        return -prices.of(
                0, layout.problem().limits().stream().mapToDouble(cost).toArray());
    }

    public void write(DataOutput out) throws IOException {
        Binary.write(out, prices.multipliers());
        for (float[] table : ArrayUtils.addAll(values, gates)) {
            Binary.write(out, table);
        }
    }

    public static DecomposedQ read(DataInput in, Layout layout) throws IOException {
        DecomposedQ q = untrained(layout).at(new Lagrangian(Binary.readDoubles(in)));
        Binary.require(
                q.prices.multipliers().length == layout.problem().limits().size(),
                "its multipliers do not match the scenario");
        for (float[] table : ArrayUtils.addAll(q.values, q.gates)) {
            float[] stored = Binary.readFloats(in);
            Binary.require(stored.length == table.length, "its tables do not match the scenario");
            System.arraycopy(stored, 0, table, 0, table.length);
        }
        return q;
    }
}

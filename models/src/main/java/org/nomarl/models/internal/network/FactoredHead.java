package org.nomarl.models.internal.network;

import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.nomarl.env.JointAction;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;

/**
 * Factors an action value into <em>parts</em>: the state's value, the marginal value of each reliable user's delivery
 * at each rate and, with memory but no features, the value of each trace in the history. Thousands of actions then
 * share a few dozen outputs.
 *
 * <p>The cost of the slot's own afterstate is known, as is the penalty for a payload that can no longer be delivered in
 * time. Both are added here, so the network need not learn those discontinuities.
 */
public final class FactoredHead {
    /** The probability that a signal is acknowledged and its user's next context is in this band. */
    public interface Shares {
        double of(Signal signal, int band);
    }

    private static final int TRACES = 2 * History.GRADES;

    private final ObservationEncoder encoder;
    private final List<UserProcess> processes;
    private final boolean duelling;
    /** The rates above 0 in packets per slot, as {@code [payload][rate index]}. */
    private final int[][] rates;

    private final int[] bands;

    /** Each payload's first part, which is also an output. Without duelling, it values "nothing delivered". */
    private final int[] firstPart;

    private final int firstTracePart;
    private final int size;

    /** A delivery to a payload has a separate value in each of {@code bands[payload]} groups of next contexts. */
    public FactoredHead(ObservationEncoder encoder, boolean duelling, int[] bands) {
        this.encoder = encoder;
        this.bands = bands;
        processes = encoder.processesOnOffer();
        this.duelling = duelling || processes.isEmpty();
        List<User> users = encoder.problem().users();
        rates = new int[processes.size()][];
        firstPart = new int[processes.size()];
        int next = 1;
        for (int at = 0; at < rates.length; at++) {
            rates[at] = users.get(processes.get(at).user()).rates().stream()
                    .mapToInt(Integer::intValue)
                    .filter(rate -> rate > 0)
                    .toArray();
            firstPart[at] = next;
            next += 1 + rates[at].length * bands[at];
        }
        firstTracePart = next;
        size = next + (encoder.history().slots() > 0 && !encoder.readsFeatures() ? users.size() * TRACES : 0);
    }

    private FactoredHead(FactoredHead layout, UserProcess process) {
        encoder = layout.encoder;
        processes = List.of(process);
        duelling = layout.duelling;
        rates = layout.rates;
        bands = layout.bands;
        firstPart = layout.firstPart;
        firstTracePart = layout.firstTracePart;
        size = layout.size;
    }

    /** A head for one user, with the same outputs, whose single process is this one. */
    public FactoredHead following(UserProcess process) {
        return new FactoredHead(this, process);
    }

    public ObservationEncoder encoder() {
        return encoder;
    }

    /** The number of parts, and of outputs. */
    public int size() {
        return size;
    }

    public boolean valuesTraces() {
        return size > firstTracePart;
    }

    public int bands(Signal signal) {
        return signal.isReliable() ? bands[signal.payload()] : 1;
    }

    /** The action's value as a sum of parts, plus {@code known}, which is not learned. */
    public Terms terms(JointAction action, double known, Shares acknowledged) {
        IntArrayList parts = new IntArrayList();
        FloatArrayList shares = new FloatArrayList();
        for (Signal signal : action.signals()) {
            for (int band = 0; signal.isReliable() && band < bands(signal); band++) {
                parts.add(part(signal.payload(), Arrays.binarySearch(rates[signal.payload()], signal.rate())) + band);
                shares.add((float) acknowledged.of(signal, band));
            }
            int trace = valuesTraces() ? encoder.history().trace(signal, true) : 0;
            if (trace > 0) {
                int part = firstTracePart + signal.user() * TRACES + trace - 1;
                parts.add(part, part + 1);
                shares.add((float) acknowledged.of(signal, 0), (float) (1 - acknowledged.of(signal, 0)));
            }
        }
        return new Terms(known, 1, parts.toArray(), shares.toArray());
    }

    private int part(int payload, int rate) {
        return firstPart[payload] + 1 + rate * bands[payload];
    }

    /** Each part's value, from the outputs at {@code offset}: the state's first, then the marginal values. */
    public double[] marginalValues(State state, Valuation valuation, float[] outputs, int offset) {
        return marginalValues(state, process -> valuation.penalty(process, state), valuation.scale(), outputs, offset);
    }

    /** The same, given the price of each process's cost, and the reward that a unit of output stands for. */
    public double[] marginalValues(
            State state, ToDoubleFunction<UserProcess> prices, double unit, float[] outputs, int offset) {
        double[] marginalValues = new double[size];
        // After the last slot there is no future to learn.
        double scale = state.slotsLeft() == 1 ? 0 : unit;
        marginalValues[0] = duelling ? scale * outputs[offset] : 0;
        for (int at = 0; at < rates.length; at++) {
            double nothing = duelling ? 0 : scale * outputs[offset + firstPart[at]];
            UserProcess process = processes.get(at);
            double cost = knownCost(process, state.processState(at), state.slotsLeft());
            double price = cost == 0 ? 0 : prices.applyAsDouble(process);
            double penalty = price * cost;
            marginalValues[0] += nothing - penalty;
            for (int rate = 0; rate < rates[at].length; rate++) {
                int output = outputFor(state, at, rate);
                double remaining = penalty == 0 || output < 0
                        ? 0
                        : price
                                * knownCost(
                                        process,
                                        process.afterDelivery(state.processState(at), rates[at][rate]),
                                        state.slotsLeft());
                for (int band = 0; output >= 0 && band < bands[at]; band++) {
                    marginalValues[part(at, rate) + band] =
                            scale * outputs[offset + output + band] - nothing + penalty - remaining;
                }
            }
        }
        for (int part = firstTracePart; part < size; part++) {
            marginalValues[part] = scale * outputs[offset + part];
        }
        return marginalValues;
    }

    private static double knownCost(UserProcess process, int after, int slotsLeft) {
        return process.cost(after, slotsLeft) + (process.fits(after, slotsLeft - 1) ? 0 : 1);
    }

    /** Backpropagates {@code slope} from the terms to the outputs, omitting {@link Valuation#scale}. */
    public void addGradient(State state, Terms terms, double slope, float[] slopes, int offset) {
        if (state.slotsLeft() == 1) {
            return;
        }
        for (int at = 0; at < (duelling ? 1 : rates.length); at++) {
            slopes[offset + (duelling ? 0 : firstPart[at])] += (float) (slope * terms.stateShare());
        }
        for (int term = 0; term < terms.parts().length; term++) {
            int part = terms.parts()[term];
            float share = (float) (slope * terms.shares()[term]);
            if (part >= firstTracePart) {
                slopes[offset + part] += share;
            } else if (share != 0) {
                int at = ~Arrays.binarySearch(firstPart, part) - 1;
                int within = part - part(at, 0);
                int output = outputFor(state, at, within / bands[at]);
                if (output >= 0) {
                    slopes[offset + output + within % bands[at]] += share;
                    slopes[offset + firstPart[at]] -= duelling ? 0 : share;
                }
            }
        }
    }

    /** The output that values this delivery, or -1 where it changes nothing. Rates that finish a payload share one. */
    private int outputFor(State state, int at, int rate) {
        int backlog = state.processState(at);
        UserProcess process = processes.get(at);
        int next = process.afterDelivery(backlog, rates[at][rate]);
        if (next == backlog || !process.fits(next, state.slotsLeft() - 1)) {
            return -1;
        }
        int enough = rate;
        while (enough > 0 && process.afterDelivery(backlog, rates[at][enough - 1]) == next) {
            enough--;
        }
        return part(at, enough);
    }

    void write(DataOutput out) throws IOException {
        encoder.write(out);
        out.writeBoolean(duelling);
        Binary.write(out, bands);
    }

    /** Reads the rest of a head, after its encoder and duelling flag. */
    static FactoredHead read(DataInput in, ObservationEncoder encoder, boolean duelling) throws IOException {
        int[] bands = Binary.readInts(in);
        Binary.require(
                bands.length == encoder.problem().processes().size()
                        && Arrays.stream(bands).allMatch(count -> count > 0 && count <= SizeLimits.RATES),
                "the network does not match the scenario");
        return new FactoredHead(encoder, duelling, bands);
    }
}

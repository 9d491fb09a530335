package org.nomarl.agents.internal.modelfree;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.decomposed.DecomposedQ;
import org.nomarl.models.internal.decomposed.Layout;
import org.nomarl.models.internal.play.Slot;

/**
 * Trains the gates of a {@link DecomposedQ} on the temporal-difference errors. Each gate takes a Gauss–Newton step,
 * g ← g + w·m·δ / Σ w·m², whose weight w = 1 / (m² + noise²) makes all states count alike where m stands out
 * from the noise. That noise has a fixed part, and a part that grows with the state's value W.
 */
final class Gates {
    /** Only the product g·m is learned, so a gate may pass 1. The room lets the best signals still differ. */
    private static final double WIDEST = 1.2;

    /** Limits one sample's pull, since errors are far larger than any m while the values are new. */
    private static final double LARGEST_PULL = 1.5;

    /** The evidence from which a gate counts as settled. */
    private static final double SETTLED = 20;

    /** A value's error also grows with the state's value, by about this share of it. */
    private static final double RELATIVE_NOISE = 0.25;

    /** A gate never quite shuts, because its value could then learn nothing. */
    private static final double NARROWEST = 0.005;

    /** The most that one round's normalisation multiplies a gate by. */
    private static final float MOST_SCALED = 2;

    private final double noise;

    /** Σ w·m², in the shape of the gates. It starts at 1, which weighs the optimistic first value. */
    private final float[][] evidence;

    Gates(DecomposedQ untrained, double noise) {
        this.noise = noise;
        evidence = untrained.copy().gates();
    }

    /** From 0 for an untried gate to 1 for a settled one. */
    double trust(UserTransition step) {
        return 1 - 1 / (evidence[step.process().user()][step.gate()] + 0.25);
    }

    /** Returns {@code q} with every gate widened by {@code errors} standard errors. The values are shared. */
    DecomposedQ shifted(DecomposedQ q, double errors) {
        float[][] gates = q.gates().clone();
        for (int user = 0; user < gates.length; user++) {
            gates[user] = gates[user].clone();
            for (int at = 0; at < gates[user].length; at++) {
                gates[user][at] += (float) (errors / Math.sqrt(evidence[user][at]));
            }
        }
        return new DecomposedQ(q.layout(), q.values(), gates, q.prices());
    }

    /** Learns from a reliable or status user's signal. {@code sureness}, from 0 to 1, is how well its m is known. */
    void update(DecomposedQ q, UserTransition step, double sureness) {
        // A value under 0 is an error of the values, and would shut a gate that then lets nothing correct it.
        double value = Math.max(0, step.value(q));
        double weight = sureness / (value * value + noise * noise + Math.pow(RELATIVE_NOISE * step.waiting(q), 2));
        double pull = Math.max(-LARGEST_PULL, Math.min(LARGEST_PULL, weight * value * step.error(q)));
        move(q, step.process().user(), step.gate(), pull, weight * value * value, WIDEST);
    }

    /** Learns from a throughput user's signal. Its m is its weighted rate, and its target is its reward. */
    void update(DecomposedQ q, Slot slot, Signal signal) {
        move(q, signal.user(), place(q, slot, signal), relativeError(q, slot, signal), 1, Double.POSITIVE_INFINITY);
    }

    private void move(DecomposedQ q, int user, int place, double pull, double weight, double widest) {
        evidence[user][place] += (float) weight;
        double step = pull / evidence[user][place];
        q.gates()[user][place] = (float) Math.max(NARROWEST, Math.min(widest, q.gates()[user][place] + step));
    }

    private static int place(DecomposedQ q, Slot slot, Signal signal) {
        return q.layout().gate(signal, q.layout().contexts().of(slot.state(), signal.user()));
    }

    /** δ / m. Where the environment gives only the total reward, the served users share the error of their sum. */
    private static double relativeError(DecomposedQ q, Slot slot, Signal signal) {
        ToDoubleFunction<Signal> gate = own -> q.gates()[own.user()][place(q, slot, own)];
        List<Limit> limits = q.layout().problem().limits();
        // A user without a weight earns nothing, but the cost of its minimum shows what it got.
        for (int at = 0; signal.weight() == 0 && at < limits.size(); at++) {
            Limit limit = limits.get(at);
            if (limit.user() == signal.user()) {
                return (slot.costs()[at] - limit.ofSlot()) / limit.profile().perPacket() / signal.rate()
                        - gate.applyAsDouble(signal);
            }
        }
        double scale = q.layout().rewardScale();
        if (slot.rewardByUser().length > 0) {
            return slot.rewardByUser()[signal.user()] / scale / signal.weightedReward() - gate.applyAsDouble(signal);
        }
        List<Signal> earning = slot.action().signals().stream()
                .filter(own -> own.weightedReward() > 0)
                .toList();
        double expected = earning.stream()
                .mapToDouble(own -> own.weightedReward() * gate.applyAsDouble(own))
                .sum();
        return (slot.reward() / scale - expected) / earning.size() / signal.weightedReward();
    }

    /**
     * Only the product g·m is learned, so the gates could shrink while the values grow. This scales the gates of each * user, context and rate so that the widest settled one is 1, and scales each m the other way. */
    void normalise(DecomposedQ q) {
        Layout layout = q.layout();
        for (UserProcess process : layout.problem().processes()) {
            int user = process.user();
            float[] gates = q.gates()[user];
            // In the shape of one state's rows: [context * width + column].
            float[] widest = new float[layout.contexts().count(user) * layout.width(user)];
            IntUnaryOperator place = gate ->
                    gate / layout.kinds(user) * layout.width(user) + layout.column(user, gate % layout.kinds(user));
            for (int at = 0; at < gates.length; at++) {
                if (evidence[user][at] >= SETTLED) {
                    widest[place.applyAsInt(at)] =
                            Math.max(widest[place.applyAsInt(at)], Math.max(1 / MOST_SCALED, gates[at]));
                }
            }
            for (int at = 0; at < widest.length; at++) {
                widest[at] = widest[at] == 0 ? 1 : widest[at];
            }
            for (int at = 0; at < gates.length; at++) {
                gates[at] = (float) Math.min(WIDEST, gates[at] / widest[place.applyAsInt(at)]);
            }
            float[] values = q.values()[process.index()];
            for (int at = 0; at < values.length; at++) {
                values[at] *= widest[at % widest.length];
            }
        }
    }

    /** Lets the evidence fade where it rests on values, which change. */
    void fade(Problem problem, float kept) {
        for (UserProcess process : problem.processes()) {
            float[] own = evidence[process.user()];
            for (int at = 0; at < own.length; at++) {
                own[at] = 1 + (own[at] - 1) * kept;
            }
        }
    }

    void save(DataOutput out) throws IOException {
        for (float[] own : evidence) {
            Binary.write(out, own);
        }
    }

    void restore(DataInput in) throws IOException {
        for (int user = 0; user < evidence.length; user++) {
            evidence[user] = Binary.readFloats(in);
        }
    }
}

package org.nomarl.models.internal.network;

import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.choice.Effect;
import org.nomarl.models.internal.choice.Matching;

/**
 * Undominated transmissions with their {@link Terms}, flattened for speed. {@code actions} and {@code known} are
 * {@code [entry]}; {@code parts} and {@code shares} are {@code [entry * width + term]}, padded with zeros.
 */
public record Shortlist(int[] actions, float[] known, int[] parts, float[] shares) {
    static Shortlist of(List<Effect> effects, FactoredHead head, Lagrangian prices, FactoredHead.Shares acknowledged) {
        List<Terms> entries = new ArrayList<>(effects.size());
        int width = 2;
        for (Effect effect : effects) {
            entries.add(head.terms(effect.action(), effect.worth(prices), acknowledged));
            width = Math.max(width, entries.get(entries.size() - 1).parts().length);
        }
        int size = effects.size();
        Shortlist list = new Shortlist(new int[size], new float[size], new int[size * width], new float[size * width]);
        for (int entry = 0; entry < size; entry++) {
            Terms terms = entries.get(entry);
            list.actions[entry] = effects.get(entry).action().number();
            list.known[entry] = (float) terms.known();
            System.arraycopy(terms.parts(), 0, list.parts, entry * width, terms.parts().length);
            System.arraycopy(terms.shares(), 0, list.shares, entry * width, terms.parts().length);
        }
        return list;
    }

    /** A transmission on a shortlist. */
    public record Entry(Shortlist list, int place) {}

    /** The transmissions of one action. */
    public record Pick(List<Entry> entries) {
        public JointAction action(Problem problem) {
            int[] numbers = new int[entries.size()];
            Arrays.setAll(numbers, at -> entries.get(at).list.actions[entries.get(at).place]);
            return problem.jointAction(numbers);
        }

        public Terms terms() {
            double known = 0;
            IntArrayList parts = new IntArrayList(2 * entries.size());
            FloatArrayList shares = new FloatArrayList(2 * entries.size());
            for (Entry entry : entries) {
                int width = entry.list.width();
                known += entry.list.known[entry.place];
                parts.add(entry.list.parts, entry.place * width, width);
                shares.add(entry.list.shares, entry.place * width, width);
            }
            return new Terms(known, 1, parts.toArray(), shares.toArray());
        }
    }

    private int width() {
        return parts.length / actions.length;
    }

    /** The greedy action: the first best entry or, with several subchannels, a {@link Matching} of entries. */
    public static Pick best(Problem problem, List<Shortlist> lists, double[] marginalValues) {
        return problem.subchannels() == 1
                ? new Pick(List.of(best(lists, marginalValues)))
                : matched(problem, lists, marginalValues);
    }

    private static Entry best(List<Shortlist> lists, double[] marginalValues) {
        Shortlist bestList = lists.get(0);
        int best = 0;
        double bestValue = Double.NEGATIVE_INFINITY;
        for (Shortlist list : lists) {
            int width = list.width();
            for (int entry = 0; entry < list.actions.length; entry++) {
                double value = list.advantage(entry, width, marginalValues);
                if (value > bestValue) {
                    bestValue = value;
                    bestList = list;
                    best = entry;
                }
            }
        }
        return new Entry(bestList, best);
    }

    private static Pick matched(Problem problem, List<Shortlist> lists, double[] marginalValues) {
        Matching matching = Matching.cleared(problem.subchannels());
        for (int at = 0; at < lists.size(); at++) {
            Shortlist list = lists.get(at);
            int width = list.width();
            for (int entry = 0; entry < list.actions.length; entry++) {
                matching.offer(
                        problem.action(list.actions[entry]).served(),
                        list.advantage(entry, width, marginalValues),
                        entry * lists.size() + at);
            }
        }
        return new Pick(Arrays.stream(matching.best())
                .mapToObj(label -> new Entry(lists.get(label % lists.size()), label / lists.size()))
                .toList());
    }

    private double advantage(int entry, int width, double[] marginalValues) {
        // Two terms is the usual case, and runs several times faster without the loop.
        if (width == 2) {
            return known[entry]
                    + shares[2 * entry] * marginalValues[parts[2 * entry]]
                    + shares[2 * entry + 1] * marginalValues[parts[2 * entry + 1]];
        }
        double value = known[entry];
        for (int term = entry * width; term < (entry + 1) * width; term++) {
            value += shares[term] * marginalValues[parts[term]];
        }
        return value;
    }

    void write(DataOutput out) throws IOException {
        Binary.write(out, actions);
        Binary.write(out, known);
        Binary.write(out, parts);
        Binary.write(out, shares);
    }

    static Shortlist read(DataInput in, Problem problem, int partCount) throws IOException {
        Shortlist list = new Shortlist(
                Binary.readActions(in, 0, problem), Binary.readFloats(in), Binary.readInts(in), Binary.readFloats(in));
        Binary.require(
                list.known.length == list.actions.length
                        && list.shares.length == list.parts.length
                        && Arrays.stream(list.parts).allMatch(part -> part >= 0 && part < partCount),
                "its actions do not match the network");
        return list;
    }
}

package org.nomarl.agents.internal.modelbased;

import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.models.internal.play.Slot;

/**
 * The counted model with memory added. In each slot a user's channel stays unchanged with a given probability, and is
 * otherwise redrawn. Each signal keeps its error probability, but misses come in runs.
 */
public final class StickyFading implements AckSampler {
    private final EmpiricalModel model;
    private final UserContexts contexts;
    private final double[] staying;

    /** Uniform draws in [0, 1), as {@code [lane][user]}. A signal is missed if its error probability is higher. */
    private double[][] channels = {};

    /** Takes, for each user, the probability that its channel stays unchanged for a slot. */
    public StickyFading(AckCounts counts, double[] staying) {
        model = EmpiricalModel.plain(counts);
        contexts = counts.contexts();
        this.staying = staying;
    }

    @Override
    public void beginEpisodes(int lanes, UniformRandomProvider random) {
        channels = Stream.generate(() -> random.doubles(staying.length).toArray())
                .limit(lanes)
                .toArray(double[][]::new);
    }

    @Override
    public long draw(int lane, JointAction action, State state, int history, State next, UniformRandomProvider random) {
        // Each slot takes the same number of draws, so replays with different memories use common random numbers.
        for (int user = 0; user < staying.length; user++) {
            double fresh = random.nextDouble();
            channels[lane][user] = random.nextDouble() < staying[user] ? channels[lane][user] : fresh;
        }
        long acks = 0;
        for (Signal signal : action.signals()) {
            double miss =
                    model.marginalMiss(signal, user -> contexts.of(model.isReportedLate(user) ? next : state, user));
            acks |= channels[lane][signal.user()] < miss ? 0 : 1L << signal.user();
        }
        return acks;
    }

    @Override
    public void forEachRecord(Slot slot, Records records) {
        model.forEachRecord(slot, records);
    }
}

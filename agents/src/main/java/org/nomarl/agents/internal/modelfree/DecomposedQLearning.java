package org.nomarl.agents.internal.modelfree;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.internal.decomposed.DecomposedQ;
import org.nomarl.models.internal.decomposed.Layout;

/**
 * Q-learning (Watkins, 1989) on the tables of a {@link DecomposedQ}. With the error δ = y − (W + g·m) of a user's
 * transition, and n the visits of an entry:
 *
 * <pre>
 * the user waited:   W ← W + δ / n_W
 * it was served:     m ← m + g·δ / n_m,   where a visit counts g²
 * </pre>
 *
 * A served user's error also moves W a little, and counts for less while its gate is little tried.
 */
final class DecomposedQLearning implements DecomposedLearner.Values {
    /** The share of a served user's error that moves W too, so that W follows where the user is never left waiting. */
    private static final double COMMON = 0.5;

    /** Values hold the multipliers and go stale as those move, so they forget this much faster than a plain table's. */
    private static final double FASTER_FORGETTING = 7;

    /** An m counts as half known after this many visits. */
    private static final double FEW_VISITS = 4;

    /** n, in the shape of the values. */
    private final float[][] visits;

    /** Round i keeps i / (i + this) of the visits. */
    private final double forgetting;

    /** Whether an untried signal counts as free of all cost, so that it gets tried. An actor explores by itself. */
    private final boolean optimistic;

    DecomposedQLearning(Layout layout, double forgetting, boolean optimistic) {
        this.optimistic = optimistic;
        this.forgetting = FASTER_FORGETTING * forgetting;
        visits = DecomposedQ.untrained(layout).values();
    }

    @Override
    public void observe(DecomposedQ q, UserTransition step, double trust) {
        float[] values = q.values()[step.process().index()];
        float[] seen = visits[step.process().index()];
        int waiting = step.start(q);
        double error = step.error(q);
        if (step.column() == 0) {
            float change = (float) (error / ++seen[waiting]);
            values[waiting] += change;
            // Waiting says nothing new about being served, so each m takes back what W gains.
            for (int served = waiting + 1;
                    served < waiting + q.layout().width(step.process().user());
                    served++) {
                values[served] -= optimistic || seen[served] > 0 ? change : 0;
            }
        } else {
            int served = waiting + step.column();
            double gate = step.gate(q);
            seen[served] += (float) (trust * gate * gate);
            values[served] += (float) (trust * gate * error / (seen[served] + 0.5));
            values[waiting] += (float) (COMMON * trust * gate * gate * error / (seen[waiting] + seen[served] + 1));
        }
    }

    @Override
    public double sureness(DecomposedQ q, UserTransition step) {
        float seen = visits[step.process().index()][step.start(q) + step.column()];
        return seen / (seen + FEW_VISITS);
    }

    /** Scales each user's values with its multiplier. Rare states would otherwise keep those of an old, lower one, and look better than they are. */
    @Override
    public void reprice(DecomposedQ q, Lagrangian prices) {
        for (UserProcess process : q.layout().problem().processes()) {
            double before = q.costPrice(process);
            float factor = before == 0 ? 1 : (float) (q.at(prices).costPrice(process) / before);
            float[] values = q.values()[process.index()];
            for (int at = 0; factor > 0 && at < values.length; at++) {
                values[at] *= factor;
            }
        }
    }

    @Override
    public void beginRound(Round round) {
        float kept = (float) ((round.index() + 1) / (round.index() + 1 + forgetting));
        for (float[] own : visits) {
            for (int at = 0; at < own.length; at++) {
                own[at] *= kept;
            }
        }
    }

    @Override
    public void save(DataOutput out) throws IOException {
        for (float[] own : visits) {
            Binary.write(out, own);
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        for (int index = 0; index < visits.length; index++) {
            visits[index] = Binary.readFloats(in);
        }
    }
}

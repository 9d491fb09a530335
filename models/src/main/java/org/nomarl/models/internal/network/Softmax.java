package org.nomarl.models.internal.network;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.models.internal.choice.PartialAction;

/** The chances of the choices on offer at one step of an action. It is filled again for each step, and serves one thread. */
public final class Softmax {
    /** A logit this far under the best has no chance worth an exponential. */
    private static final float NEGLIGIBLE = -16;

    private final ActorView view;
    private final int[] places;
    private final float[] logs;
    private final float[] chances;
    private int terms;
    private int count;

    public Softmax(ActorView view) {
        this.view = view;
        places = new int[view.parts().choices() * view.rowsPerObservation()];
        logs = new float[view.parts().choices()];
        chances = new float[logs.length];
    }

    /** For the observation that has this place among those of {@code rowOf}. */
    public void fill(float[] outputs, int[] rowOf, int observation, PartialAction partial, int[] offered) {
        terms = view.places(partial, offered, rowOf, observation * view.rowsPerObservation(), places);
        count = offered.length;
        float highest = Float.NEGATIVE_INFINITY;
        for (int at = 0; at < count; at++) {
            float logit = outputs[places[at * terms]];
            for (int term = 1; term < terms; term++) {
                logit += outputs[places[at * terms + term]];
            }
            logs[at] = logit;
            highest = logit > highest ? logit : highest;
        }
        float sum = 0;
        for (int at = 0; at < count; at++) {
            chances[at] = logs[at] - highest < NEGLIGIBLE ? 0 : (float) Math.exp(logs[at] - highest);
            sum += chances[at];
        }
        float shift = highest + (float) Math.log(sum);
        for (int at = 0; at < count; at++) {
            chances[at] /= sum;
            logs[at] -= shift;
        }
    }

    public int count() {
        return count;
    }

    /** By place among the offered choices, as all that follows. */
    public float chance(int at) {
        return chances[at];
    }

    public float logChance(int at) {
        return logs[at];
    }

    public double entropy() {
        double entropy = 0;
        for (int at = 0; at < count; at++) {
            entropy -= chances[at] * logs[at];
        }
        return entropy;
    }

    public int likeliest() {
        int best = 0;
        for (int at = 1; at < count; at++) {
            best = logs[at] > logs[best] ? at : best;
        }
        return best;
    }

    public int draw(UniformRandomProvider random) {
        float point = random.nextFloat();
        for (int at = 0; at < count; at++) {
            point -= chances[at];
            if (point < 0) {
                return at;
            }
        }
        return likeliest();
    }

    /** Adds a slope by one logit to the outputs that make it up. */
    public void addSlope(int at, double slope, float[] slopes) {
        for (int term = 0; term < terms; term++) {
            slopes[places[at * terms + term]] += (float) slope;
        }
    }
}

package org.nomarl.models.internal.network;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.models.internal.choice.PartialAction;

/** The softmax distribution over the choices offered at one step of an action. It is reused, by one thread. */
public final class Softmax {
    /** A logit this far below the highest gets probability 0, which saves an exponential. */
    private static final float NEGLIGIBLE = -16;

    private final ActorView view;
    private final int[] places;
    private final float[] logs;
    private final float[] probabilities;
    private int terms;
    private int count;

    public Softmax(ActorView view) {
        this.view = view;
        places = new int[view.parts().choices() * view.rowsPerObservation()];
        logs = new float[view.parts().choices()];
        probabilities = new float[logs.length];
    }

    /** Computes the distribution for one observation, given by its index in the batch of {@code rowOf}. */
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
            probabilities[at] = logs[at] - highest < NEGLIGIBLE ? 0 : (float) Math.exp(logs[at] - highest);
            sum += probabilities[at];
        }
        float shift = highest + (float) Math.log(sum);
        for (int at = 0; at < count; at++) {
            probabilities[at] /= sum;
            logs[at] -= shift;
        }
    }

    public int count() {
        return count;
    }

    /** The probability of a choice. Here and below, choices are indices into the offered ones. */
    public float chance(int at) {
        return probabilities[at];
    }

    public float logProbability(int at) {
        return logs[at];
    }

    public double entropy() {
        double entropy = 0;
        for (int at = 0; at < count; at++) {
            entropy -= probabilities[at] * logs[at];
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
            point -= probabilities[at];
            if (point < 0) {
                return at;
            }
        }
        return likeliest();
    }

    /** Adds the gradient with respect to one logit to each output that the logit sums. */
    public void addGradient(int at, double slope, float[] slopes) {
        for (int term = 0; term < terms; term++) {
            slopes[places[at * terms + term]] += (float) slope;
        }
    }
}

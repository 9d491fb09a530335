package org.nomarl.planning.internal.relaxation;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.models.FeatureGrid;

/** The model of acknowledgements, factored by user: either the true one, or one estimated from counts. */
public interface PerUserModel {
    Problem problem();

    /** The grid on which a policy tells the contexts apart. */
    FeatureGrid grid();

    List<UserChain> chains();

    /** The observed features that stand for these contexts, one for each user. */
    double[] shown(int[] contexts);

    /** An identifier that two signals to one user share if they have the same error probabilities. */
    int service(Signal signal);

    /** The signal's BLER: one value, or with delayed reports one given each next context. On an uplink, a lower bound over all partners. */
    double[] misses(Signal signal, int context);

    /** On an uplink, the distribution of acknowledgement patterns given the users' contexts. The function is not thread-safe. */
    BiFunction<Transmission, int[], double[]> patterns();

    /** Whether several threads may ask for {@link #misses} at once. */
    default boolean isThreadSafe() {
        return false;
    }

    /** Where users' contexts are dependent, a function from a seed to a sampler of all of them together. */
    default Optional<LongFunction<Consumer<int[]>>> jointContextSampler() {
        return Optional.empty();
    }
}

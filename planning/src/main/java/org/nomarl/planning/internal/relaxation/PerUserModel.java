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

    /** The observed features that stand for these contexts, which are given by user. */
    double[] shown(int[] contexts);

    /** An identifier that two signals to one user share if they have the same error probabilities. */
    int service(Signal signal);

    /** The signal's BLER, by next context if reports are late. On an uplink, a lower bound over all partners. */
    double[] misses(Signal signal, int context);

    /** On an uplink, the distribution of acknowledgement patterns given the users' contexts. Get one per thread. */
    BiFunction<Transmission, int[], double[]> patterns();

    default boolean isThreadSafe() {
        return false;
    }

    /** Where users' contexts are dependent, a function from a seed to a sampler of all of them together. */
    default Optional<LongFunction<Consumer<int[]>>> tiedDraws() {
        return Optional.empty();
    }
}

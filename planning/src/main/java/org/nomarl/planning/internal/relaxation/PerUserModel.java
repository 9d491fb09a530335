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

/** A law as the relaxation needs it, user by user. The channel gives the true one, and counts an estimate. */
public interface PerUserModel {
    Problem problem();

    /** The grid on which a policy tells the contexts apart. */
    FeatureGrid grid();

    List<UserChain> chains();

    /** The features in each user's context. */
    double[] shown(int[] contexts);

    /** A number that a user's signals share if they fare alike. */
    int service(Signal signal);

    /** As {@link AckModel.Source#misses} gives them. On an uplink, no more than the signal has beside any partners. */
    double[] misses(Signal signal, int context);

    /** On an uplink, the chance of each pattern, given each user's context. Each thread asks for its own. */
    BiFunction<Transmission, int[], double[]> patterns();

    default boolean isThreadSafe() {
        return false;
    }

    /** Where users' contexts are not independent: given a seed, what draws them all together. */
    default Optional<LongFunction<Consumer<int[]>>> tiedDraws() {
        return Optional.empty();
    }
}

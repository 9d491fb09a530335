package org.nomarl.solver.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.Transmission;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.internal.UplinkModel;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.FeatureGrid;
import org.nomarl.planning.internal.relaxation.PerUserModel;
import org.nomarl.planning.internal.relaxation.UserChain;

/** The true model as one chain per user, which is the form that the relaxation needs. */
record TruePerUserModel(TrueModel channel) implements PerUserModel {
    @Override
    public Problem problem() {
        return channel.scenario().problem();
    }

    @Override
    public FeatureGrid grid() {
        return channel.grid();
    }

    @Override
    public List<UserChain> chains() {
        return channel.chains().stream().map(UserChannel::chain).toList();
    }

    @Override
    public double[] shown(int[] contexts) {
        return channel.shown(contexts);
    }

    @Override
    public int service(Signal signal) {
        return channel.chains().get(signal.user()).serviceOf(signal);
    }

    @Override
    public double[] misses(Signal signal, int context) {
        return channel.misses(signal, 0, context);
    }

    @Override
    public BiFunction<Transmission, int[], double[]> patterns() {
        UplinkModel uplink = channel.newUplinkModel();
        return (sent, contexts) ->
                uplink.patterns(sent, user -> channel.chains().get(user).snr(contexts[user]));
    }

    /** Vehicles in traffic are not independent, so their placements are drawn as the environment draws them. */
    @Override
    public Optional<LongFunction<Consumer<int[]>>> jointContextSampler() {
        return channel.scenario().mobility() == null ? Optional.empty() : Optional.of(this::inTraffic);
    }

    private Consumer<int[]> inTraffic(long seed) {
        EnvironmentBatch traffic = new EnvironmentBatch(
                channel.scenario().withReports(null).withFading(Fading.rayleigh()), 1, Seeds.derive(seed, 1));
        UniformRandomProvider random = Seeds.stream(seed);
        return contexts -> {
            traffic.reset();
            for (int user = 0; user < contexts.length; user++) {
                UserChannel own = channel.chains().get(user);
                int first = own.classes()
                        * own.placeOf(
                                traffic.feature(0, user),
                                problem().users().get(user).zones().of(traffic.distanceMeters(0, user)));
                contexts[user] = first;
                for (double left = random.nextDouble() - own.startWithin(first);
                        left >= 0 && contexts[user] + 1 < first + own.classes(); ) {
                    left -= own.startWithin(++contexts[user]);
                }
            }
        };
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }
}

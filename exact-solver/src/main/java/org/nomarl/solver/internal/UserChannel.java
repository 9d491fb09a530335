package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nomarl.env.Feature;
import org.nomarl.env.Signal;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.channel.internal.SnrLaw;
import org.nomarl.env.internal.Decibels;
import org.nomarl.planning.internal.model.TransitionMatrix;
import org.nomarl.planning.internal.relaxation.UserChain;

/** One user's channel: a Markov chain over placements and fading classes, with each service's error probability. */
public final class UserChannel {
    private final FadingChain chain;
    private final MeanSnrs places;
    private final Services services;
    private final double[] start;

    private final TransitionMatrix moves;

    UserChannel(FadingClasses classes, MeanSnrs places, boolean asShown) {
        this.places = places;
        services = classes.services();
        Scenario scenario = classes.scenario();
        chain = FadingChain.joined(Arrays.stream(places.snrDb())
                .map(snrDb -> scenario.links().get(classes.user()).siting().varies()
                        ? Decibels.toLinear(snrDb)
                        : scenario.meanSnr(classes.user()))
                .mapToObj(meanSnr -> asShown ? classes.asShown(meanSnr) : classes.at(meanSnr))
                .toList());

        moves = chain.moves();
        start = IntStream.range(0, size())
                .mapToDouble(context -> places.weights()[placeOf(context)] * startWithin(context))
                .toArray();
    }

    public UserChain chain() {
        return new UserChain(moves, start, isLate(), classes());
    }

    public int size() {
        return moves.size();
    }

    public TransitionMatrix moves() {
        return moves;
    }

    /** Whether reports are delayed, so that the next context is correlated with this slot's decoding. */
    public boolean isLate() {
        return chain.late();
    }

    /** The probability of starting in this context, given the user's placement. */
    public double startWithin(int context) {
        return chain.start()[context];
    }

    /** The number of contexts per placement. A context's number is {@code place * classes() + class}. */
    public int classes() {
        return chain.moves().size() / places.count();
    }

    public int placeOf(int context) {
        return context / classes();
    }

    public int placeOf(double meanSnrDb, int zone) {
        return places.placeOf(meanSnrDb, zone);
    }

    /** The value of one of the user's features in a context. */
    public double shown(Feature feature, int context) {
        return ChannelFeatures.isReport(feature) ? chain.reports()[context] : places.shown(feature, placeOf(context));
    }

    public int serviceOf(Signal signal) {
        return services.of(signal.id());
    }

    /** The error probabilities as in {@link FadingChain}; on an uplink, for a signal without interference. */
    public double[] misses(int service, int context) {
        return chain.misses()[service][context];
    }

    /** The law of the SNR in the slot that this context describes. */
    public SnrLaw snr(int context) {
        return chain.snrs().apply(context);
    }
}

package org.nomarl.solver.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.nomarl.env.Feature;
import org.nomarl.env.Signal;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.channel.internal.SnrLaw;
import org.nomarl.env.internal.Decibels;
import org.nomarl.planning.internal.law.Moves;

/** One user's channel: a Markov chain over its placements and classes of its fading, with each service's chance of a miss. */
public final class UserChain {
    private final FadingChain chain;
    private final MeanSnrs places;
    private final Services services;
    private final double[] start;

/** Its first context among those of all placements. */
private final int first;

private final Moves moves;
private final double share;

    UserChain(FadingClasses classes, MeanSnrs places, boolean asShown) {
        this.places = places;
        services = classes.services();
        Scenario scenario = classes.scenario();
        chain = FadingChain.joined(Arrays.stream(places.snrDb())
                .map(snrDb -> scenario.links().get(classes.user()).siting().varies() ? Decibels.toLinear(snrDb) : scenario.meanSnr(classes.user()))
                .mapToObj(meanSnr -> asShown ? classes.asShown(meanSnr) : classes.at(meanSnr))
                .toList());
        first = 0;
share = 1;
moves = chain.moves();
start = IntStream.range(0, size()).mapToDouble(context -> places.weights()[placeOf(context)] * startWithin(context)).toArray();
}

private UserChain(UserChain all, int fromPlace, int toPlace) {
chain = all.chain;
places = all.places;
services = all.services;
first = fromPlace * all.classes();
int size = (toPlace - fromPlace) * all.classes();
moves = new Moves(IntStream.range(first, first + size).mapToObj(context -> Arrays.stream(all.moves.targets(context)).map(next -> next - first).toArray()).toArray(int[][]::new),
IntStream.range(first, first + size).mapToObj(all.moves::chances).toArray(double[][]::new));
share = StatUtils.sum(all.start, first, size);
start = MathArrays.scale(1 / share, Arrays.copyOfRange(all.start, first, first + size));
}

/** The chain of all placements, given that the user is in this one of so many even stretches of them. */
public UserChain part(int part, int parts) {
return parts == 1 ? this : new UserChain(this, (int) Math.ceil((double) part * placeCount() / parts), (int) Math.ceil((part + 1.0) * placeCount() / parts));
}

public int placeCount() { return places.count(); }

public int first() { return first; }

/** How often the user is in its placements. */
public double share() { return share; }

    public int size() {
        return moves.size(); }

public Moves moves() { return moves;
    }

    /** Whether the next context tells how a slot went. */
    public boolean isLate() {
        return chain.late();
    }

    /** The chance of each context in any slot; not to be changed. */
    public double[] start() {
        return start;
    }

    /** The same given the user's placement. */
    public double startWithin(int context) {
        return chain.start()[first + context];
    }

    /** The contexts of each placement, which stand together. */
    public int classes() {
        return chain.moves().size() / places.count();
    }

    public int placeOf(int context) {
        return (first + context) / classes();
    }

    public int placeOf(double meanSnrDb, int zone) {
        return places.placeOf(meanSnrDb, zone);
    }

    /** The value of one of the user's features in a context. */
    public double shown(Feature feature, int context) {
        return ChannelFeatures.isReport(feature) ? chain.reports()[first + context] : places.shown(feature, placeOf(context));
    }

    public int serviceOf(Signal signal) {
        return services.of(signal.id());
    }

    /** As {@link Law.Source#misses} gives them; on an uplink, for a signal that meets no other. */
    public double[] misses(int service, int context) {
        return chain.misses()[service][first + context];
    }

    /** The law of the SNR in the slot that this context's class is of. */
    public SnrLaw snr(int context) {
        return chain.snrs().apply(first + context);
    }
}

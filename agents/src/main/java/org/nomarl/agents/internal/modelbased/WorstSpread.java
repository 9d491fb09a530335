package org.nomarl.agents.internal.modelbased;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.models.internal.play.Slot;

/**
 * The least favourable counted model, for binned features that last a whole episode, such as a mean SNR.
 *
 * <p>An interval's counts give only its mean error probability p. Drawing every slot at p hides the episodes at the
 * interval's bad end, in which all slots fail together. If the error probability is monotone in the feature, it lies
 * between those of the neighbouring intervals, p₋ and p₊. So a share (p − p₋) / (p₊ − p₋) of the episodes is played at
 * p₊ throughout, and the others at p₋. That keeps the mean, and no other distribution in that range gives a convex cost
 * a higher mean (Edmundson, 1956; Madansky, 1959). This class is not thread-safe.
 */
public final class WorstSpread implements AckSampler {
    /** The error probabilities p₋ and p₊ of one signal in one joint context, and the share of episodes at p₊. */
    private record Range(double best, double worst, double shareAtWorst, long key, double tries) {}

    private final UserContexts contexts;

    private final EmpiricalModel means;
    private final EmpiricalModel edges;
    private final List<Integer> lasting;

    /** By lasting feature: whether its user is missed more often in the first interval than in the last. */
    private final Map<Integer, Boolean> lowEndIsWorse = new HashMap<>();

    private final LongObjectHashMap<Range> ranges = new LongObjectHashMap<>();

    /** Each episode's quantile within its interval, counted from the bad end, as {@code [lane][user]}. */
    private double[][] places = {};

    /** Takes p from {@code sample}. Since p₋ and p₊ only bound the spread, they may come from the whole log. */
    public WorstSpread(AckCounts sample, double prior, AckCounts whole, List<Integer> lasting) {

        this.lasting = lasting;
        contexts = sample.contexts();
        means = new EmpiricalModel(sample, Weighting.unsmoothed(prior));
        edges = new EmpiricalModel(whole, Weighting.unsmoothed(Weighting.PRIOR));
        lasting.forEach(feature -> lowEndIsWorse.put(
                feature,
                errorProbability(whole, feature, 0)
                        >= errorProbability(whole, feature, contexts.grid().intervalCount(feature) - 1)));
    }

    private int owner(int feature) {
        return contexts.problem().features().get(feature).user();
    }

    /** Returns the miss rate of all signals sent to the feature's user in this interval. */
    private double errorProbability(AckCounts counts, int feature, int interval) {
        UserCounts own = counts.of(owner(feature));
        double tries = Double.MIN_NORMAL;
        double misses = 0;
        for (int context = 0; context < own.contexts; context++) {
            for (int service = 0;
                    contexts.interval(context, feature) == interval && service < contexts.serviceCount(owner(feature));
                    service++) {
                tries += own.byContext.tries(service, context);
                misses += own.byContext.misses(service, context);
            }
        }
        return misses / tries;
    }

    @Override
    public void beginEpisodes(int lanes, UniformRandomProvider random) {
        places = Stream.generate(
                        () -> random.doubles(contexts.problem().users().size()).toArray())
                .limit(lanes)
                .toArray(double[][]::new);
    }

    @Override
    public long draw(int lane, JointAction action, State state, int history, State next, UniformRandomProvider random) {
        long acks = 0;
        for (Signal signal : action.signals()) {
            acks |= random.nextDouble() < miss(lane, signal, range(signal, state, next)) ? 0 : 1L << signal.user();
        }
        return acks;
    }

    @Override
    public void forEachRecord(Slot slot, Records records) {
        for (Signal signal : slot.action().signals()) {
            Range range = range(signal, slot.state(), slot.next());
            records.accept(signal, range.key(), miss(slot.lane(), signal, range), range.tries());
        }
    }

    private double miss(int lane, Signal signal, Range range) {
        return places[lane][signal.user()] < range.shareAtWorst() ? range.worst() : range.best();
    }

    private Range range(Signal signal, State state, State next) {
        IntUnaryOperator context = user -> contexts.of(means.isReportedLate(user) ? next : state, user);
        long key = ((long) contexts.joint(contexts.bearingOn(signal), context)
                                        * contexts.problem().signalCount()
                                + contexts.service(signal))
                        * Long.SIZE
                + signal.user();
        Range range = ranges.get(key);
        if (range == null) {
            double mean = means.marginalMiss(signal, context);
            DoubleSummaryStatistics nearby = DoubleStream.concat(
                            DoubleStream.of(mean), nearbyMisses(signal, context, 0))
                    .summaryStatistics();
            double width = nearby.getMax() - nearby.getMin();
            range = new Range(
                    nearby.getMin(),
                    nearby.getMax(),
                    width == 0 ? 0 : (mean - nearby.getMin()) / width,
                    key,
                    means.tries(signal, context));
            ranges.put(key, range);
        }
        return range;
    }

    /** Returns the error probabilities where each lasting feature from {@code from} on moves by at most one step. */
    private DoubleStream nearbyMisses(Signal signal, IntUnaryOperator context, int from) {
        if (from == lasting.size()) {
            return DoubleStream.of(edges.marginalMiss(signal, context));
        }
        int feature = lasting.get(from);
        int owner = owner(feature);
        if ((contexts.bearingOn(signal) >>> owner & 1) == 0) {
            return nearbyMisses(signal, context, from + 1);
        }
        int own = context.applyAsInt(owner);
        int interval = contexts.interval(own, feature);
        // An outermost interval is open, so p can reach 0 or 1 there. A partner's strong channel is interference.
        boolean worseBelow = requireNonNull(lowEndIsWorse.get(feature)) == (owner == signal.user());
        return Stream.of(
                        IntStream.concat(IntStream.of(own), contexts.neighboursAlong(feature, own))
                                .boxed()
                                .flatMapToDouble(moved -> nearbyMisses(
                                        signal, user -> user == owner ? moved : context.applyAsInt(user), from + 1)),
                        interval == 0 ? DoubleStream.of(worseBelow ? 1 : 0) : DoubleStream.empty(),
                        interval + 1 == contexts.grid().intervalCount(feature)
                                ? DoubleStream.of(worseBelow ? 0 : 1)
                                : DoubleStream.empty())
                .flatMapToDouble(misses -> misses);
    }
}

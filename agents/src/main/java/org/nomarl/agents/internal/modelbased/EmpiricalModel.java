package org.nomarl.agents.internal.modelbased;

import com.carrotsearch.hppc.FloatArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.models.internal.network.FactoredHead;
import org.nomarl.models.internal.network.Shortlists;
import org.nomarl.models.internal.network.SituationShortlists;
import org.nomarl.models.internal.play.Slot;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.ChainRule;
import org.nomarl.planning.internal.model.Contexts;
import org.nomarl.planning.internal.model.TransitionMatrix;

/**
 * The model of acknowledgements that a {@link Weighting} estimates from the counts. On a downlink with features it
 * takes users to be independent, which {@link Independence} tests. Otherwise it follows the counts of whole patterns, a
 * pattern being the set of a transmission's signals that were acknowledged.
 */
public final class EmpiricalModel implements AckModel.Source, AckSampler {
    /** The observed dependence between users is shrunk as if this many more slots had shown none. */
    private static final double INDEPENDENT_SLOTS = 20;

    private final AckCounts counts;
    private final UserContexts contexts;
    private final Weighting weighting;
    private final List<UserEstimates> users;
    private final UplinkEstimates sets;
    private final boolean uplink;

    /** Reads the counts lazily, so they must not change while the model is in use. */
    public EmpiricalModel(AckCounts counts, Weighting weighting) {
        this.counts = counts;
        this.weighting = weighting;
        contexts = counts.contexts();
        sets = new UplinkEstimates(counts, weighting);
        uplink = counts.problem().isUplink();
        users = IntStream.range(0, counts.problem().users().size())
                .mapToObj(user -> new UserEstimates(contexts, user, counts.of(user), weighting, counts.leaning()))
                .toList();
    }

    /** Returns the point estimate. With features the prior is cut to a fifth, as it adds up over many contexts. */
    public static EmpiricalModel plain(AckCounts counts) {
        return new EmpiricalModel(
                counts, Weighting.plain(counts.hasFeatures() ? Weighting.PRIOR / 5 : Weighting.PRIOR));
    }

    TransitionMatrix moves(int user) {
        return users.get(user).moves();
    }

    /** Returns the model for the backward and forward passes, which need the joint contexts to be few. */
    public AckModel model() {
        double[] weights = Arrays.stream(counts.starts()).map(weighting::weight).toArray();
        double total = Double.MIN_NORMAL + StatUtils.sum(weights);
        FeatureGrid grid = contexts.grid();
        return new AckModel(
                counts.problem(),
                counts.history(),
                new Contexts(
                        counts.problem(),
                        users.stream().map(UserEstimates::moves).toList(),
                        own -> weights.length == 0
                                ? 1 / grid.size()
                                : weights[grid.cell(new State(0).withFeatures(contexts.shown(own)))] / total,
                        contexts::shown),
                this);
    }

    @Override
    public double[] misses(Signal signal, int history, int context) {
        return users.get(signal.user())
                .misses(contexts.service(signal), contexts.situation(context, history, signal.user()));
    }

    @Override
    public boolean isReportedLate(int user) {
        return uplink ? sets.isLate() : counts.isReportedLate(user);
    }

    @Override
    public double[] patterns(Transmission sent, int history, IntUnaryOperator contextOfUser) {
        if (uplink) {
            return sets.patterns(sent, user -> contexts.situation(contextOfUser.applyAsInt(user), history, user));
        }
        if (counts.hasFeatures()) {
            return new double[0];
        }
        double[] seen = counts.byPattern(history, sent);
        double tries = StatUtils.sum(seen);
        double[] apart = ChainRule.patterns(
                sent, (signal, earlier, heard) -> signal.missedIn(seen) / Math.max(Double.MIN_NORMAL, tries));
        double[] probs = ChainRule.patterns(sent, (signal, earlier, heard) -> misses(signal, history, 0)[0]);
        Arrays.setAll(
                probs,
                pattern -> Math.max(
                        0, probs[pattern] + (seen[pattern] - tries * apart[pattern]) / (tries + INDEPENDENT_SLOTS)));
        return MathArrays.normalizeArray(probs, 1);
    }

    /** Returns the signal's marginal error probability. For late reports, pass the contexts after the slot. */
    double marginalMiss(Signal signal, IntUnaryOperator contextOfUser) {
        return uplink
                ? signal.missedIn(patterns(counts.problem().transmissionOf(signal), 0, contextOfUser))
                : users.get(signal.user()).broad(contexts.service(signal))[contextOfUser.applyAsInt(signal.user())];
    }

    /** Returns the tries behind {@link #marginalMiss}, for a problem with features. */
    double tries(Signal signal, IntUnaryOperator contextOfUser) {
        int user = signal.user();
        if (uplink) {
            Transmission sent = counts.problem().transmissionOf(signal);
            return StatUtils.sum(
                    counts.jointly(sent, contexts.joint(sent.served(), contextOfUser), isReportedLate(user)));
        }
        return (isReportedLate(user) ? counts.of(user).byNextContext : counts.of(user).byContext)
                .tries(contexts.service(signal), contextOfUser.applyAsInt(user));
    }

    /** On a downlink, each user's acknowledgement is drawn on its own. */
    @Override
    public long draw(int lane, JointAction action, State state, int history, State next, UniformRandomProvider random) {
        long acks = 0;
        for (Transmission sent : uplink ? action.transmissions() : List.<Transmission>of()) {
            double[] probs = patterns(sent, history, user -> contexts.of(isReportedLate(user) ? next : state, user));
            int pattern = sent.pattern(-1L);
            for (double left = random.nextDouble() - probs[pattern]; left >= 0 && pattern > 0; ) {
                left -= probs[--pattern];
            }
            acks |= sent.acks(pattern);
        }
        for (Signal signal : uplink ? List.<Signal>of() : action.signals()) {
            int user = signal.user();
            double miss = users.get(user)
                    .miss(contexts.service(signal), contexts.situation(state, history, user), contexts.of(next, user));
            acks |= random.nextDouble() < miss ? 0 : 1L << user;
        }
        return acks;
    }

    @Override
    public void forEachRecord(Slot slot, Records records) {
        IntUnaryOperator context = user -> contexts.of(isReportedLate(user) ? slot.next() : slot.state(), user);
        for (Transmission sent : slot.action().transmissions()) {
            for (Signal signal : sent.signals()) {
                int user = signal.user();
                if (uplink) {
                    int earlier = ChainRule.before(sent, signal);
                    int heard = sent.pattern(slot.acks()) & earlier;
                    int joint = contexts.joint(sent.served(), context);
                    double[] probs = patterns(sent, 0, context);
                    records.accept(
                            signal,
                            ((long) joint * counts.problem().signalCount() + signal.id()) << SizeLimits.SUPERPOSED_USERS
                                    | heard,
                            ChainRule.total(probs, earlier | signal.bit(), heard)
                                    / ChainRule.total(probs, earlier, heard),
                            ChainRule.total(
                                    counts.hasFeatures()
                                            ? counts.jointly(sent, joint, isReportedLate(user))
                                            : counts.byPattern(sent),
                                    earlier,
                                    heard));
                } else {
                    int service = contexts.service(signal);
                    UserCounts own = counts.of(user);
                    records.accept(
                            signal,
                            ((long) service * own.contexts + context.applyAsInt(user)) * Long.SIZE + user,
                            users.get(user)
                                    .miss(service, contexts.of(slot.state(), user), contexts.of(slot.next(), user)),
                            tries(signal, context));
                }
            }
        }
    }

    /** Returns the transmissions that a factored network chooses among under this model. */
    Shortlists shortlists(FactoredHead head, Lagrangian prices) {
        if (!counts.hasFeatures()) {
            return Shortlists.ByHistory.of(
                    head,
                    prices,
                    history -> signal ->
                            uplink ? 1 - deliveries(signal, user -> history, 1)[0] : misses(signal, history, 0)[0]);
        }
        float[][][] shares = new float[users.size()][][];
        Arrays.setAll(shares, user -> new float[contexts.serviceCount(user)][0]);
        for (int action : head.encoder().actions()) {
            for (Signal signal : counts.problem().action(action).signals()) {
                long bearing = contexts.bearingOn(signal);
                FloatArrayList all = new FloatArrayList();
                for (int joint = 0; joint < contexts.jointCount(bearing); joint++) {
                    int[] situations = contexts.situations(bearing, joint);
                    for (double share : deliveries(signal, user -> situations[user], head.bands(signal))) {
                        all.add((float) share);
                    }
                }
                shares[signal.user()][contexts.service(signal)] = all.toArray();
            }
        }
        return new SituationShortlists(contexts, head, prices, shares);
    }

    /** Returns, by band of the user's next context, the probability of an acknowledgement and a move to that band. */
    double[] deliveries(Signal signal, IntUnaryOperator situationOfUser, int bands) {
        if (!uplink) {
            return users.get(signal.user())
                    .deliveries(contexts.service(signal), situationOfUser.applyAsInt(signal.user()), bands);
        }
        double[] shares = new double[bands];
        Transmission sent = counts.problem().transmissionOf(signal);
        int memories = contexts.memories();
        forEachMove(isReportedLate(signal.user()) ? sent.served() : 0, situationOfUser, 1, (after, probability) -> {
            int band = bands == 1
                    ? 0
                    : counts.of(signal.user())
                            .band(
                                    situationOfUser.applyAsInt(signal.user()) / memories,
                                    after.applyAsInt(signal.user()) / memories);
            shares[band] += probability * (1 - signal.missedIn(sets.patterns(sent, after)));
        });
        return shares;
    }

    private void forEachMove(
            long moving,
            IntUnaryOperator situationOfUser,
            double probability,
            ObjDoubleConsumer<IntUnaryOperator> arrivals) {
        if (moving == 0) {
            arrivals.accept(situationOfUser, probability);
            return;
        }
        int mover = Long.numberOfTrailingZeros(moving);
        int context = situationOfUser.applyAsInt(mover) / contexts.memories();
        TransitionMatrix moves = users.get(mover).moves();
        for (int move = 0; move < moves.targets(context).length; move++) {
            int arrival =
                    situationOfUser.applyAsInt(mover) + (moves.targets(context)[move] - context) * contexts.memories();
            forEachMove(
                    moving & (moving - 1),
                    user -> user == mover ? arrival : situationOfUser.applyAsInt(user),
                    probability * moves.probabilities(context)[move],
                    arrivals);
        }
    }

    double share(Signal signal, State state, int history, int bands, int band) {
        return deliveries(signal, user -> contexts.situation(state, history, user), bands)[band];
    }
}

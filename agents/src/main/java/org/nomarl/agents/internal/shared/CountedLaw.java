package org.nomarl.agents.internal.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.models.internal.network.FactoredHead;
import org.nomarl.models.internal.network.Shortlists;
import org.nomarl.models.internal.network.SituationShortlists;
import org.nomarl.planning.internal.law.Contexts;
import org.nomarl.planning.internal.law.Law;

/**
 * The law of acknowledgements as one weighting of the counts has it. This is a model: whatever is fed from it learns more
 * than a black box can. With features it takes users to be independent, which {@link Independence} tests; without, it
 * follows the counts of whole patterns.
 */
public final class CountedLaw implements Law.Source {
    /** A dependence seen in a few slots is mostly luck, so it is shrunk as if so many more had shown none. */
    private static final double INDEPENDENT_SLOTS = 20;

    private final AckCounts counts;
    private final UserContexts contexts;
    private final Weighting weighting;
    private final List<UserRates> users;

    /** It reads the counts as it is asked, so they must not change while it is in use. */
    public CountedLaw(AckCounts counts, Weighting weighting) {
        this.counts = counts;
        this.weighting = weighting;
        contexts = counts.contexts();
        users = IntStream.range(0, counts.problem().users().size())
                .mapToObj(user -> new UserRates(contexts, user, counts.of(user), weighting))
                .toList();
    }

    /** The plain estimate. With features it takes a fifth of the prior, as it then adds up many records. */
    public static CountedLaw plain(AckCounts counts) {
        return new CountedLaw(counts, Weighting.plain(counts.hasFeatures() ? Weighting.PRIOR / 5 : Weighting.PRIOR));
    }

    /** The form that the passes take, which needs the joint contexts to be few. */
    public Law law() {
        double[] weights = Arrays.stream(counts.starts()).map(weighting::weight).toArray();
        double total = Double.MIN_NORMAL + StatUtils.sum(weights);
        FeatureGrid grid = contexts.grid();
        return new Law(
                counts.problem(),
                counts.history(),
                new Contexts(
                        counts.problem(),
                        users.stream().map(UserRates::moves).toList(),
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
        return counts.of(user).isReportedLate();
    }

    @Override
    public double[] dependence(JointAction action, int history) {
        if (counts.hasFeatures()) {
            return new double[0];
        }
        double[] seen = counts.byPattern(history, action);
        double tries = StatUtils.sum(seen);
        double[] excess = new double[seen.length];
        for (int pattern = 0; tries > 0 && pattern < seen.length; pattern++) {
            double expected = (pattern & ~action.pattern(-1L)) == 0 ? tries : 0;
            for (Signal signal : action.signals()) {
                double miss = PatternCounts.missed(seen, signal.bit()) / tries;
                expected *= (pattern & signal.bit()) == 0 ? miss : 1 - miss;
            }
            excess[pattern] = (seen[pattern] - expected) / (tries + INDEPENDENT_SLOTS);
        }
        return excess;
    }

    /** Draws each user's acknowledgement on its own, given the features before and after the slot. */
    long draw(JointAction action, State state, int history, State next, UniformRandomProvider random) {
        long acks = 0;
        for (Signal signal : action.signals()) {
            int user = signal.user();
            double miss = users.get(user)
                    .miss(contexts.service(signal), contexts.situation(state, history, user), contexts.of(next, user));
            acks |= random.nextDouble() < miss ? 0 : 1L << user;
        }
        return acks;
    }

    /** The actions that a factored network chooses among under this law. */
    Shortlists shortlists(FactoredHead head, Lagrangian prices) {
        if (!counts.hasFeatures()) {
            return Shortlists.ByHistory.of(head, prices, history -> signal -> misses(signal, history, 0)[0]);
        }
        float[][][] shares = new float[users.size()][][];
        Arrays.setAll(shares, user -> new float[contexts.serviceCount(user)][0]);
        for (int action : head.encoder().actions()) {
            for (Signal signal : counts.problem().action(action).signals()) {
                shares[signal.user()][contexts.service(signal)] =
                        users.get(signal.user()).deliveries(contexts.service(signal), head.bands(signal));
            }
        }
        return new SituationShortlists(contexts, head, prices, shares);
    }

    /** The chance that the signal is acknowledged and its user then moves to this one of so many bands. */
    double share(Signal signal, State state, int history, int bands, int band) {
        return users.get(signal.user())
                .deliveries(contexts.service(signal), contexts.situation(state, history, signal.user()), bands)[band];
    }
}

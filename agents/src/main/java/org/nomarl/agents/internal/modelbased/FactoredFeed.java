package org.nomarl.agents.internal.modelbased;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.modelfree.DqnUpdate;
import org.nomarl.agents.internal.modelfree.QFunction;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.FactoredHead;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.Shortlists;
import org.nomarl.models.internal.network.Terms;
import org.nomarl.models.internal.play.Slot;

/**
 * Makes samples for a factored network, which values each outcome separately, so outcomes can be replayed at any
 * frequency without bias. The next features and arrivals move a value far more than a delivery does. So with those, a
 * delivery's marginal value is also learned directly, as the difference that it makes when they are held the same.
 */
final class FactoredFeed implements Feed<Terms> {
    private static final double DROPPED_DELIVERIES = 0.1;

    /** Without features, this share of the random actions gets a uniformly drawn outcome, to cover rare ones. */
    private static final double ANY_OUTCOME = 1 / 3.0;

    private final LearnerInfo info;
    private final Problem problem;
    private final AckCounts counts;
    private final EmpiricalModel model;
    private final FactoredHead head;
    private final Lagrangian prices;
    private final Shortlists shortlists;
    private final FactoredQ q;

    FactoredFeed(LearnerInfo info, AckCounts counts, EmpiricalModel model, FactoredHead head, Lagrangian prices) {
        this.info = info;
        this.counts = counts;
        this.model = model;
        this.head = head;
        this.prices = prices;
        problem = info.problem();
        shortlists = model.shortlists(head, prices);
        q = new FactoredQ(info, head, shortlists, prices);
    }

    @Override
    public QFunction<Terms> q() {
        return q;
    }

    @Override
    public Policy policy(FrozenNetwork network) {
        return q.policy(network);
    }

    @Override
    public void add(
            Slot slot,
            boolean anyAction,
            boolean conservative,
            UniformRandomProvider random,
            List<DqnUpdate.Sample<Terms>> batch) {
        Observation from = new Observation(slot.state(), slot.history());
        JointAction action = anyAction ? anyAction(from, random) : slot.action();
        long acks = counts.hasFeatures()
                ? mostlyDelivered(action, random)
                : anyAction && random.nextDouble() < ANY_OUTCOME
                        ? random.nextLong() & action.served()
                        : model.draw(0, action, slot.state(), slot.history(), slot.next(), random);
        Terms outcome = head.terms(
                action, 0, (signal, band) -> signal.isAcknowledged(acks) && band == band(signal, slot) ? 1 : 0);
        int[] arrived = problem.drawArrivals(slot.state(), random);
        Observation next = after(slot, action, acks, arrived);
        double earned = charged(slot.state(), action, acks, next);
        boolean logged = conservative && (counts.hasFeatures() || !anyAction) && isOffered(slot.action());
        batch.add(new DqnUpdate.Sample<>(
                from, outcome, new double[] {earned}, next, null, logged ? usualTerms(slot) : null));
        if (counts.hasFeatures() || !problem.evolving().isEmpty()) {
            Observation otherwise = after(slot, action, 0, arrived);
            batch.add(new DqnUpdate.Sample<>(
                    from,
                    new Terms(0, 0, outcome.parts(), outcome.shares()),
                    new double[] {earned - charged(slot.state(), action, 0, otherwise)},
                    next,
                    otherwise,
                    null));
        }
    }

    /** Draws from the shortlist or, with features, from all actions, as a shortlist per sample would cost too much. */
    private JointAction anyAction(Observation from, UniformRandomProvider random) {
        int[] actions = counts.hasFeatures()
                ? info.actions()
                : shortlists.at(from).get(0).actions();
        return problem.sent(subchannel -> actions[random.nextInt(actions.length)]);
    }

    private boolean isOffered(JointAction action) {
        return !action.transmissions().isEmpty()
                && Arrays.binarySearch(
                                info.actions(), action.transmissions().get(0).number())
                        >= 0;
    }

    private static long mostlyDelivered(JointAction action, UniformRandomProvider random) {
        long acks = 0;
        for (Signal signal : action.signals()) {
            acks |= signal.isReliable() && (acks == 0 || random.nextDouble() > DROPPED_DELIVERIES)
                    ? 1L << signal.user()
                    : 0;
        }
        return acks;
    }

    private int band(Signal signal, Slot slot) {
        return head.bands(signal) == 1
                ? 0
                : counts.of(signal.user())
                        .band(
                                counts.contexts().of(slot.state(), signal.user()),
                                counts.contexts().of(slot.next(), signal.user()));
    }

    /** Returns the next observation. It keeps the real next history unless the network values actions' traces. */
    private Observation after(Slot slot, JointAction action, long acks, int[] arrived) {
        return new Observation(
                problem.next(slot.state(), action, acks, arrived)
                        .withFeatures(slot.next().features()),
                head.valuesTraces() ? info.history().next(slot.history(), action, acks) : slot.nextHistory());
    }

    /** What the users' processes take off the slot's Lagrangian reward. */
    private double charged(State from, JointAction action, long acks, Observation next) {
        double charged = next.state().slotsLeft() == 0 ? prices.of(0, problem.deadlineCosts(next.state())) : 0;
        for (UserProcess process : problem.evolving()) {
            int after = problem.afterstates(from, action, acks)[process.index()];
            charged -= prices.perCost(problem, process, from) * process.cost(after, from.slotsLeft());
        }
        return charged;
    }

    /** Returns the expected deliveries of the slot's first transmission: the logged action in CQL's penalty. */
    private Terms usualTerms(Slot slot) {
        return head.terms(
                problem.action(slot.action().transmissions().get(0).number()),
                0,
                (signal, band) -> model.share(signal, slot.state(), slot.history(), head.bands(signal), band));
    }
}

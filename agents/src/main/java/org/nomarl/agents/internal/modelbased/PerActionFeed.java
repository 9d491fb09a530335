package org.nomarl.agents.internal.modelbased;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.modelfree.DqnUpdate;
import org.nomarl.agents.internal.modelfree.Objectives;
import org.nomarl.agents.internal.modelfree.PerActionQ;
import org.nomarl.agents.internal.modelfree.QFunction;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.choice.Parts;
import org.nomarl.models.internal.network.FrozenNetwork;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.network.ScorePolicy;
import org.nomarl.models.internal.play.Slot;

/** Makes samples for a network with one output per action. Without relabelling they are the slots as played. */
final class PerActionFeed implements Feed<Integer> {
    private final LearnerInfo info;
    private final EmpiricalModel model;
    private final Lagrangian prices;
    private final boolean relabel;
    private final PerActionQ q;

    PerActionFeed(
            LearnerInfo info,
            EmpiricalModel model,
            ObservationEncoder encoder,
            Lagrangian prices,
            ModelBasedDqnSettings settings) {
        this.info = info;
        this.model = model;
        this.prices = prices;
        relabel = settings.relabel();
        q = PerActionQ.of(
                info,
                encoder,
                Objectives.TEXTBOOK.prices(prices),
                settings.dqn().duelling());
    }

    @Override
    public QFunction<Integer> q() {
        return q;
    }

    @Override
    public Policy policy(FrozenNetwork network) {
        return new ScorePolicy(q.encoder(), q.scores(), network);
    }

    @Override
    public void add(
            Slot slot,
            boolean anyAction,
            boolean conservative,
            UniformRandomProvider random,
            List<DqnUpdate.Sample<Integer>> batch) {
        Parts parts = q.encoder().parts();
        boolean own = !anyAction && parts.choicesOf(slot.action()).length > 0;
        JointAction action = own ? slot.action() : parts.any(random);
        Slot replayed = slot;
        if (relabel) {
            long acks = model.draw(0, action, slot.state(), slot.history(), slot.next(), random);
            replayed = Slot.of(
                    info.problem(),
                    slot.state(),
                    slot.history(),
                    action,
                    acks,
                    info.problem().drawArrivals(slot.state(), random),
                    slot.next().features(),
                    info.history().next(slot.history(), action, acks));
        }
        DqnUpdate.Sample<Integer> sample =
                q.sample(replayed, random, new double[] {prices.of(replayed.reward(), replayed.costs())});
        batch.add(conservative && own ? sample.withLogged(sample.action()) : sample);
    }
}

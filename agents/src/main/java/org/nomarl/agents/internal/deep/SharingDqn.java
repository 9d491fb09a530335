package org.nomarl.agents.internal.deep;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.BuiltInAgent;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.agents.internal.experience.AckShares;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.env.State;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.network.ActionMenu;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.MenuPolicy;
import org.nomarl.models.internal.network.NetworkDesign;

/** DQN that replays each slot from other states too; with a conservative penalty and no episodes, CQL. */
final class SharingDqn implements BuiltInAgent {

    private final SharingDqnSettings settings;
    private final Briefing briefing;
    private final PricedNetwork learner;
    private final RecentSlots buffer;
    private Policy behaviour = (state, history) -> 0;
    private Policy greedy = behaviour;

    SharingDqn(Briefing briefing, SharingDqnSettings settings, Architecture architecture) {
        this.briefing = briefing;
        this.settings = settings;
        learner = new PricedNetwork(
                briefing,
                new NetworkDesign(
                        briefing.problem(),
                        briefing.history(),
                        briefing.actions(),
                        settings.factored(),
                        settings.duelling()),
                architecture,
                settings.targetInterval());
        buffer = new RecentSlots(briefing.problem(), settings.replaySize());
    }

    @Override
    public void beginRound(Round round) {
        AckCounts experience = briefing.counts();
        learner.price(round.multipliers());
        behaviour = freeze(menus(
                settings.exploration().thompson()
                        ? AckShares.resampled(experience, round.random())
                        : AckShares.cautious(experience, settings.pessimism())));
    }

    @Override
    public int act(State state, int history, Round round) {
        return settings.exploration().act(behaviour, state, history, round, briefing);
    }

    @Override
    public void observe(Transition transition) {
        buffer.add(new AckedSlot(transition.state(), transition.history(), transition.action(), transition.acks()));
    }

    @Override
    public double learn(Round round) {
        AckShares replay = AckShares.cautious(briefing.counts(), settings.pessimism());
        List<ActionMenu> menus = menus(replay);
        Relabeller sampler = new Relabeller(briefing, settings, buffer, replay, menus, round.random());
        learner.price(round.multipliers());

        SharingDqnUpdate rule = new SharingDqnUpdate(briefing, settings, learner, menus);
        AckedSlot[] batch = new AckedSlot[settings.batchSize()];
        double loss = settings.descend(briefing, round, rate -> {
            Arrays.setAll(batch, row -> row % 2 == 0 ? sampler.played() : sampler.offered());
            return rule.learn(batch, rate);
        });
        greedy = freeze(menus);
        return loss;
    }

    private List<ActionMenu> menus(AckShares replay) {
        return ActionMenus.of(briefing, learner.design().head(), replay, settings.factored());
    }

    private Policy freeze(List<ActionMenu> menus) {
        return briefing.compact(
                new MenuPolicy(learner.design(), learner.online().freeze(), learner.valuation(), menus));
    }

    @Override
    public Policy greedyPolicy() {
        return greedy;
    }

    @Override
    public void save(DataOutput out) throws IOException {
        learner.save(out);
        buffer.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        learner.restore(in);
        buffer.restore(in);
    }

    @Override
    public void close() {
        learner.close();
    }
}

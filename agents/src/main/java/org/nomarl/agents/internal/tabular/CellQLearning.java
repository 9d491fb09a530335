package org.nomarl.agents.internal.tabular;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.BuiltInAgent;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.CellExperience;
import org.nomarl.agents.internal.experience.Weighting;
import org.nomarl.env.State;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.cells.UserGrid;

/**
 * Q-learning on relabelled replay where features are shown. Replaying every slot from every state, last slot first,
 * comes to one backward pass over the counted frequencies, which is how it is computed.
 */
final class CellQLearning implements BuiltInAgent {
    private final Briefing briefing;
    private final CellExperience experience;
    private final SharingQSettings settings;
    private Policy behaviour = (state, history) -> 0;
    private Policy greedy = behaviour;
    private double plannedValue;

    CellQLearning(Briefing briefing, CellExperience experience, SharingQSettings settings) {
        this.briefing = briefing;
        this.experience = experience;
        this.settings = settings;
    }

    @Override
    public int parallelEpisodes() {
        return 256;
    }

    @Override
    public void beginRound(Round round) {
        behaviour = plan(settings.exploration().weighting(round, settings.pessimism()), round);
    }

    @Override
    public int act(State state, int history, Round round) {
        return settings.exploration().act(behaviour, state, history, round, briefing);
    }

    /** The trainer counts each slot into the experience. */
    @Override
    public void observe(Transition transition) {}

    /** The loss is the squared change that the round made to an episode's value. */
    @Override
    public double learn(Round round) {
        double before = plannedValue;
        greedy = plan(Weighting.cautious(settings.pessimism()), round);
        return (plannedValue - before) * (plannedValue - before);
    }

    private Policy plan(Weighting weighting, Round round) {
        UserGrid.Plan plan =
                experience.cells().plan(experience.model(weighting), briefing.actions(), round.multipliers());
        plannedValue =
                round.lagrangian().of(plan.score().throughput(), plan.score().outage());
        return plan.policy();
    }

    @Override
    public Policy greedyPolicy() {
        return greedy;
    }

    /** Each pass rebuilds the table from the experience, which the trainer saves. */
    @Override
    public void save(DataOutput out) throws IOException {
        out.writeBoolean(true);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        in.readBoolean();
    }
}

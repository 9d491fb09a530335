package org.nomarl.agents.internal.deep;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.agents.Round;
import org.nomarl.agents.Transition;
import org.nomarl.agents.internal.BuiltInAgent;
import org.nomarl.agents.internal.Streams;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.CellExperience;
import org.nomarl.agents.internal.experience.UserRates;
import org.nomarl.agents.internal.experience.Weighting;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.cells.UserGrid;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.CellMenuPolicy;
import org.nomarl.models.internal.network.CellMenus;
import org.nomarl.models.internal.network.NetworkDesign;

/** DQN that replays each slot from other states with the same features. */
final class CellDqn implements BuiltInAgent {
    private static final int LANES = 256;

    private final SharingDqnSettings settings;
    private final Briefing briefing;
    private final CellExperience experience;
    private final PricedNetwork learner;
    private final TransitionBuffer buffer;
    private Policy behaviour = (state, history) -> 0;
    private Policy greedy = behaviour;

    CellDqn(Briefing briefing, CellExperience experience, SharingDqnSettings settings, Architecture architecture) {
        this.briefing = briefing;
        this.experience = experience;
        this.settings = settings;
        Problem problem = briefing.problem();
        int[] bands = IntStream.range(0, problem.limitCount())
                .map(limit -> experience.bands(problem.userOfLimit(limit)))
                .toArray();
        learner = new PricedNetwork(
                briefing,
                NetworkDesign.withFeatures(
                        problem,
                        briefing.history(),
                        briefing.actions(),
                        briefing.scales().knots(problem),
                        bands),
                architecture,
                settings.targetInterval());
        List<Transition> logged = experience.loggedMoves();
        buffer = new TransitionBuffer(problem, Math.max(logged.size(), settings.replaySize()));
        StateMover mover = new StateMover(problem, Seeds.stream(briefing.seed(), Streams.REPLAY));
        for (Transition slot : logged) {
            buffer.add(new Transition(
                    0,
                    mover.anyState().withFeatures(slot.state().features()),
                    0,
                    slot.action(),
                    0,
                    slot.costs(),
                    0,
                    slot.next(),
                    0));
        }
    }

    @Override
    public int parallelEpisodes() {
        return LANES;
    }

    @Override
    public void beginRound(Round round) {
        learner.price(round.multipliers());
        behaviour = freeze(menus(settings.exploration().weighting(round, settings.pessimism())));
    }

    @Override
    public int act(State state, int history, Round round) {
        return act(new State[] {state}, new int[] {history}, round)[0];
    }

    @Override
    public int[] act(State[] states, int[] histories, Round round) {
        return settings.exploration().act(behaviour, states, histories, round, briefing);
    }

    @Override
    public void observe(Transition transition) {
        buffer.add(transition);
    }

    @Override
    public double learn(Round round) {
        CellMenus menus = menus(Weighting.cautious(settings.pessimism()));
        learner.price(round.multipliers());
        CellDqnUpdate rule = new CellDqnUpdate(briefing, experience, settings, learner, menus);
        double loss = buffer.size() == 0
                ? 0
                : settings.descend(
                        briefing,
                        round,
                        rate -> rule.learn(buffer.draw(settings.batchSize(), round.random()), round.random(), rate));
        greedy = freeze(menus);
        return loss;
    }

    private CellMenus menus(Weighting weighting) {
        List<UserRates> rates = experience.rates(weighting);
        UserGrid cells = experience.cells();
        ActionTable table = briefing.problem().actions();
        float[][][] shares = IntStream.range(0, rates.size())
                .mapToObj(user -> new float[cells.kindCount(user)][0])
                .toArray(float[][][]::new);
        for (int action : briefing.actions()) {
            for (int position = 0; position < table.superposedUsers(); position++) {
                int user = table.user(action, position);
                int kind = cells.kind(action, position);
                if (kind > 0) {
                    shares[user][kind] = rates.get(user)
                            .deliveries(
                                    kind,
                                    briefing.problem().limitOfUser(user) < 0 ? 1 : experience.bands(user),
                                    (place, next) -> experience.band(user, place, next));
                }
            }
        }
        return new CellMenus(cells, learner.design(), shares);
    }

    private Policy freeze(CellMenus menus) {
        Policy network = new CellMenuPolicy(learner.design(), learner.online().freeze(), learner.valuation(), menus);
        // A log's bounds hold for policies that act alike throughout a cell.
        return experience.loggedMoves().isEmpty()
                ? briefing.compact(network)
                : experience.cells().tabulate(network);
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

package org.nomarl.agents.internal.modelbased;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.modelfree.DqnUpdate;
import org.nomarl.agents.internal.modelfree.NetworkSettings;
import org.nomarl.agents.internal.modelfree.ReplayBuffer;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.Policy;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.network.FactoredHead;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.play.Slot;

/**
 * DQN (Mnih et al., 2015) on samples that a {@link Feed} draws from the counted model; on a log, conservative
 * Q-learning (CQL; Kumar et al., 2020). {@link DqnUpdate} trains the network between rounds of play.
 */
public final class ModelBasedDqn implements Learner {
    private static final int USUAL_TARGET_INTERVAL = 10;
    private static final int LANES = 256;
    private static final double FINAL_RATE_SHARE = 0.3;

    /** The first round starts from an untrained network, so it gets this many rounds' updates. */
    private static final int FIRST_ROUND_WEIGHT = 4;

    private final LearnerInfo info;
    private final AckCounts counts;
    private final ModelBasedDqnSettings settings;
    private final BiFunction<EmpiricalModel, Lagrangian, Feed<?>> feeds;
    private final DqnUpdate update;
    private final ReplayBuffer buffer;
    private Policy behaviour = (state, history) -> 0;
    private Policy greedy = behaviour;
    private Policy lent = behaviour;

    public ModelBasedDqn(LearnerInfo info, AckCounts counts, ModelBasedDqnSettings settings) {
        this.info = info;
        this.counts = counts;
        this.settings = settings;
        Problem problem = info.problem();
        ObservationEncoder encoder =
                settings.dqn().network().encoder(info, ObservationEncoder.Inputs.RULES, !settings.factored());
        FactoredHead head = new FactoredHead(
                encoder,
                settings.dqn().duelling(),
                problem.processes().stream()
                        .mapToInt(process -> counts.of(process.user()).bands())
                        .toArray());
        feeds = (model, prices) -> settings.factored()
                ? new FactoredFeed(info, counts, model, head, prices)
                : new PerActionFeed(info, model, encoder, prices, settings);
        int outputs = settings.factored() ? head.size() : 1 + encoder.parts().choices();
        update = new DqnUpdate(
                settings.rule(info, USUAL_TARGET_INTERVAL),
                new TrainedNetwork(
                        settings.architecture(info),
                        encoder.size(),
                        outputs,
                        Seeds.stream(info.seed(), Streams.WEIGHTS),
                        0),
                1);
        buffer = new ReplayBuffer(problem, Math.max(counts.loggedMoves().size(), settings.replaySize()));
        StateMover mover = new StateMover(problem, Seeds.stream(info.seed(), Streams.REPLAY));
        for (Slot logged : counts.loggedMoves()) {
            buffer.add(Slot.of(
                    problem,
                    mover.anyState().withFeatures(logged.state().features()),
                    0,
                    logged.action(),
                    logged.acks(),
                    Slot.NO_ARRIVALS,
                    logged.next().features(),
                    0));
        }
    }

    @Override
    public int parallelEpisodes() {
        return LANES;
    }

    @Override
    public void beginRound(Round round) {
        behaviour = lend(feeds.apply(settings.exploration().exploring(counts, 1, round.random()), round.prices()));
    }

    @Override
    public JointAction[] act(State[] states, int[] histories, Round round) {
        return settings.exploration().act(behaviour, states, histories, round, info);
    }

    @Override
    public void observe(Slot slot) {
        buffer.add(slot);
    }

    @Override
    public double learn(Round round) {
        Feed<?> feed = feeds.apply(settings.exploration().cautious(counts), round.prices());
        double loss = buffer.size() == 0 && counts.hasFeatures() ? 0 : descend(feed, round);
        lent = lend(feed);
        greedy = lent instanceof TablePolicy
                ? lent
                : feed.policy(update.networkFor(feed.q()).freeze());
        return loss;
    }

    /** Makes a round's updates, and returns their mean loss. */
    private <A> double descend(Feed<A> feed, Round round) {
        long total = settings.totalUpdates(info);
        int parts = info.rounds() + FIRST_ROUND_WEIGHT - 1;
        long count = total * (round.index() + FIRST_ROUND_WEIGHT) / parts
                - (round.index() == 0 ? 0 : total * (round.index() + FIRST_ROUND_WEIGHT - 1) / parts);
        NetworkSettings network = settings.dqn().network();
        Relabeller relabeller = new Relabeller(info, counts, buffer, settings.relabel(), round.random());
        update.networkFor(feed.q());
        double loss = 0;
        for (long done = 0; done < count && Double.isFinite(loss); done++) {
            List<DqnUpdate.Sample<A>> batch = new ArrayList<>();
            List<Slot> slots = relabeller.draw(settings.dqn().batchSize());
            for (int at = 0; at < slots.size(); at++) {
                // Half the samples take a random action, so that rarely played actions keep accurate values.
                feed.add(
                        slots.get(at),
                        settings.relabel() && at % 2 == 1,
                        settings.conservatism() > 0,
                        round.random(),
                        batch);
            }
            // The learning rate also decays within a round, so that its candidate comes from a settled network.
            double rate = network.learningRate()
                    * network.annealed(round, FINAL_RATE_SHARE)
                    * (network.anneal() ? 1 - (double) done / count : 1);
            loss += update.learn(feed.q(), batch, rate) / count;
        }
        return loss;
    }

    private Policy lend(Feed<?> feed) {
        Policy network = feed.policy(update.networkFor(feed.q()).lend());
        // A log's bounds need a policy that is constant within each context, so the network is tabulated.
        return settings.offline() && counts.hasFeatures() ? counts.contexts().tabulate(network) : info.compact(network);
    }

    @Override
    public Policy greedyPolicy() {
        return greedy;
    }

    @Override
    public Optional<Policy> lentPolicy() {
        return Optional.of(lent);
    }

    @Override
    public void save(DataOutput out) throws IOException {
        update.save(out);
        buffer.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        update.restore(in);
        buffer.restore(in);
    }

    @Override
    public void close() {
        update.close();
    }
}

package org.nomarl.agents.internal.modelbased;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.Policy;
import org.nomarl.models.PolicyCodec;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Slot;
import org.nomarl.planning.internal.relaxation.CoupledProblem;
import org.nomarl.planning.internal.relaxation.DualDescent;
import org.nomarl.planning.internal.relaxation.IndexPolicyFactory;
import org.nomarl.planning.internal.relaxation.MarginalValues;
import org.nomarl.planning.internal.relaxation.ParallelSimulator;
import org.nomarl.planning.internal.relaxation.PlacementRegions;
import org.nomarl.planning.internal.relaxation.PricedUser;
import org.nomarl.planning.internal.relaxation.ServiceEnumeration;

/**
 * A model-based learner for problems too large for joint states. Each round it minimises the dual of the Lagrangian
 * relaxation (Hawkins, 2003; Adelman and Mersereau, 2008) on the counted model. Marginal values at those dual prices
 * come from a table per user or from one network for all users, and define the index policy that the learner plays.
 */
public final class PerUserLearner implements Learner {
    /** A network that learns each user's marginal values at given dual prices. */
    public interface Network extends AutoCloseable {
        /** Trains for one round, and returns the loss. */
        double learn(List<PricedUser> users, Round round);

        MarginalValues marginalValues();

        void save(DataOutput out) throws IOException;

        void restore(DataInput in) throws IOException;

        @Override
        void close();
    }

    private static final int LANES = 256;

    /** The shares of the usual effort that dual descent spends, in the last round and in the earlier ones. */
    private static final double LAST_EFFORT = 0.4;

    private static final double EARLY_EFFORT = 0.08;

    private final LearnerInfo info;
    private final AckCounts counts;
    private final Exploration exploration;
    private final @Nullable Network network;
    private DualDescent.@Nullable DualSolution prices;
    private @Nullable Policy greedy;

    public PerUserLearner(LearnerInfo info, AckCounts counts, Exploration exploration, @Nullable Network network) {
        this.info = info;
        this.counts = counts;
        this.exploration = exploration;
        this.network = network;
    }

    @Override
    public int parallelEpisodes() {
        return LANES;
    }

    @Override
    public void beginRound(Round round) {}

    @Override
    public JointAction[] act(State[] states, int[] histories, Round round) {
        Policy behaviour = greedy;
        return behaviour == null
                ? Arrays.stream(states)
                        .map(state -> info.anyAction(round.random()))
                        .toArray(JointAction[]::new)
                : exploration.act(behaviour, states, histories, round, info);
    }

    /** Does nothing, because the run adds each slot to the counts. */
    @Override
    public void observe(Slot slot) {}

    /** Computes the next index policy. All rounds but the last use the exploring model, as play continues on it. */
    @Override
    public double learn(Round round) {
        DualDescent.DualSolution found = pricesOf(round.index());
        prices = found;
        double loss = network == null ? 0 : network.learn(found.users(), round);
        greedy = IndexPolicyFactory.untunedPolicy(found, learnedValues())
                .components()
                .get(0)
                .policy();
        return loss;
    }

    private DualDescent.DualSolution pricesOf(int round) {
        boolean last = round + 1 == info.rounds();
        long seed = Seeds.derive(info.seed(), Streams.PRICES, round);
        EmpiricalModel model =
                last ? exploration.cautious(counts) : exploration.exploring(counts, 1, Seeds.stream(seed));
        CoupledProblem coupled = ServiceEnumeration.of(
                new EmpiricalPerUserModel(counts, model), number -> Arrays.binarySearch(info.actions(), number) >= 0);
        return new DualDescent(PlacementRegions.of(coupled, 0), last ? LAST_EFFORT : EARLY_EFFORT, seed).roughly();
    }

    /** Returns the latest dual solution. A run that was resumed after its last round recomputes it. */
    public DualDescent.DualSolution prices() {
        if (prices == null) {
            prices = pricesOf(info.rounds() - 1);
        }
        return prices;
    }

    public IndexPolicyFactory factory() {
        return new IndexPolicyFactory(prices(), learnedValues());
    }

    private @Nullable MarginalValues learnedValues() {
        return network == null ? null : network.marginalValues();
    }

    /** Returns a simulator that plays policies on episodes drawn from the counted model. */
    public ParallelSimulator replay() {
        return new ParallelSimulator(
                info.problem(),
                seed -> new Episodes(
                        ReplayedEpisodes.of(counts, EmpiricalModel.plain(counts), Seeds.stream(seed))
                                .orElseThrow(() -> new InvalidInputException(
                                        "no whole episode has shown its reports, so none can be replayed")),
                        info.problem(),
                        History.none(),
                        LANES));
    }

    @Override
    public Optional<double[]> ownMultipliers() {
        return Optional.of(prices().multipliers());
    }

    @Override
    public Policy greedyPolicy() {
        return requireNonNull(greedy);
    }

    @Override
    public void save(DataOutput out) throws IOException {
        out.writeBoolean(greedy != null);
        if (greedy != null) {
            PolicyCodec.encode(out, info.problem(), History.none(), greedy);
        }
        if (network != null) {
            network.save(out);
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        greedy = in.readBoolean() ? PolicyCodec.decode(in, info.problem(), History.none(), null) : null;
        if (network != null) {
            network.restore(in);
        }
    }

    @Override
    public void close() {
        if (network != null) {
            network.close();
        }
    }
}

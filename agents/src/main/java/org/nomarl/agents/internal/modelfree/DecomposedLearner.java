package org.nomarl.agents.internal.modelfree;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.decomposed.DecomposedQ;
import org.nomarl.models.internal.decomposed.GreedyMatching;
import org.nomarl.models.internal.decomposed.Layout;
import org.nomarl.models.internal.play.Slot;

/**
 * Model-free learning of a {@link DecomposedQ}: plays its greedy matching, explores, and trains its gates. Its values
 * are trained by {@link DecomposedQLearning} or by {@link DecomposedDqn}, or they are the critic of {@link DecomposedPpo}.
 *
 * <p>Each reliable or status user has a temporal-difference error of its own, with the target r_k + V_k(s′). V_k is the
 * user's part of max Q(s′, a), in which a served user is charged what it displaces. So serving a user early is credited
 * with the slots that this frees later.
 */
public final class DecomposedLearner implements Learner {
    /** The part of the learner that trains W and m. */
    interface Values extends AutoCloseable {
        /** Called before the tables take on a round's multipliers. */
        default void reprice(DecomposedQ q, Lagrangian prices) {}

        default void beginRound(Round round) {}

        /** Called before each batch of episodes, with the greedy policy of the tables as they stand. */
        default void beforeEpisodes(DecomposedQ q, GreedyMatching greedy, Round round) {}

        /** Called at the end of a round. */
        default void afterEpisodes(Round round) {}

        /** Chooses a slot's actions, and fills in their values, as {@link GreedyMatching#choose} does. */
        default JointAction[] act(GreedyMatching greedy, State[] states, long[] barred, float[][] values, Round round) {
            return greedy.choose(states, barred, values, null);
        }

        /** A copy of the tables whose greedy matching is the learned policy. */
        default DecomposedQ policy(DecomposedQ q) {
            return q.copy();
        }

        /** Sees a slot as it was played. */
        default void observe(Slot slot) {}

        /** Sees a user's transition. {@code trust}, from 0 to 1, is how well its gate is known. */
        default void observe(DecomposedQ q, UserTransition step, double trust) {}

        /** How well the transition's m is known, from 0 to 1. */
        double sureness(DecomposedQ q, UserTransition step);

        void save(DataOutput out) throws IOException;

        void restore(DataInput in) throws IOException;

        @Override
        default void close() {}
    }

    private static final int LANES = 128;

    /** The noise in a value, as a share of what one subchannel can earn in a slot. */
    private static final double NOISE = 0.15;

    /** The share of the gates' evidence that each round keeps. */
    private static final float GATES_KEPT = 0.97f;

    /** While it learns, the learner takes each gate to be this many standard errors wider, so doubtful ones are tried. */
    private static final double OPTIMISM = 0.2;

    /** The table's ε where none is set. The plain table needs none, so the settings' default is 0. */
    private static final Epsilon USUAL_EPSILON = new Epsilon(0.3, 0.02);

    /** Random play earns at least this share of the most packets in some slot, on any usable channel. */
    private static final double LEAST_USUAL_REWARD = 0.1;

    private final Problem problem;
    private final UserExploration exploration;
    private final Objectives objectives;
    private final Gates gates;
    private final Values values;
    private DecomposedQ q;
    private GreedyMatching greedy;

    /** By lane, the latest slot, which is learned from once the next slot's greedy action is known. */
    private @Nullable Slot[] pending = {};

    /** Episodes until {@link #greedy} is rebuilt, which is too slow to do for every single episode. */
    private int episodesToRefresh;

    private double[] grading = {};
    private double squaredError;
    private long updates;

    private DecomposedLearner(
            LearnerInfo info, int bins, Epsilon epsilon, Objectives objectives, Function<Layout, Values> values) {
        problem = info.problem();
        this.objectives = objectives;
        Layout layout = new Layout(problem, info.scales().grid(problem, bins), rewardScale(info));
        exploration = new UserExploration(problem, epsilon);
        q = DecomposedQ.untrained(layout);
        gates = new Gates(q, NOISE * info.scales().rewardUnit() / problem.subchannels());
        greedy = new GreedyMatching(q);
        this.values = values.apply(layout);
    }

    /** 1, unless the warm-up's rewards are too large or far too small to be packets. Weights blur that comparison. */
    private static double rewardScale(LearnerInfo info) {
        double ratio = info.scales().rewardUnit()
                / Scales.ofRules(info.problem(), info.actions()).rewardUnit();
        return !info.problem().isWeighted() && (ratio > 1 || ratio < LEAST_USUAL_REWARD) ? ratio : 1;
    }

    /** Each continuous feature is cut into {@code bins} intervals. */
    public static Learner tabular(LearnerInfo info, QLearningSettings settings, int bins) {
        Epsilon set = settings.epsilon();
        return new DecomposedLearner(
                info,
                bins,
                set.first() + set.last() > 0 ? set : USUAL_EPSILON,
                settings.objectives(),
                layout -> new DecomposedQLearning(layout, settings.forgetting(), true));
    }

    public static Learner deep(LearnerInfo info, Dqn.Setup setup, int bins) {
        return new DecomposedLearner(
                info, bins, setup.epsilon(), setup.objectives(), layout -> new DecomposedDqn(info, setup, layout));
    }

    public static Learner actorCritic(LearnerInfo info, PpoSettings settings, int bins) {
        return new DecomposedLearner(
                info, bins, USUAL_EPSILON, settings.objectives(), layout -> new DecomposedPpo(info, settings, layout));
    }

    @Override
    public int parallelEpisodes() {
        return LANES;
    }

    @Override
    public void beginRound(Round round) {
        values.reprice(q, round.prices());
        q = q.at(round.prices());
        gates.fade(problem, GATES_KEPT);
        gates.normalise(q);
        values.beginRound(round);
        episodesToRefresh = 0;
        grading = objectives.grading(round);
        squaredError = 0;
        updates = 0;
    }

    @Override
    public JointAction[] act(State[] states, int[] histories, Round round) {
        if (states[0].slotsLeft() == problem.slots()) {
            if (episodesToRefresh <= 0) {
                greedy = new GreedyMatching(gates.shifted(q, OPTIMISM));
                episodesToRefresh = LANES / 2;
            }
            episodesToRefresh -= states.length;
            values.beforeEpisodes(q, greedy, round);
            pending = new Slot[states.length];
        }
        float[][] stateValues = new float[states.length][problem.processes().size()];
        JointAction[] actions = values.act(greedy, states, exploration.sitting(states, round), stateValues, round);
        for (int lane = 0; lane < states.length; lane++) {
            Slot slot = pending[lane];
            if (slot != null) {
                learnFrom(slot, stateValues[lane]);
            }
        }
        return exploration.perturbed(greedy, actions, round);
    }

    @Override
    public void observe(Slot slot) {
        values.observe(slot);
        if (slot.terminated()) {
            learnFrom(slot, new float[problem.processes().size()]);
        } else {
            pending[slot.lane()] = slot;
        }
    }

    private void learnFrom(Slot slot, float[] nextValues) {
        for (Signal signal : slot.action().signals()) {
            if (!signal.isReliable()) {
                gates.update(q, slot, signal);
            }
        }
        for (UserTransition step : UserTransition.of(q, slot, nextValues, grading)) {
            double error = step.error(q);
            squaredError += error * error;
            updates++;
            if (step.column() > 0) {
                gates.update(q, step, values.sureness(q, step));
            }
            values.observe(q, step, step.column() > 0 ? gates.trust(step) : 1);
        }
    }

    /** The loss is the round's mean squared temporal-difference error. */
    @Override
    public double learn(Round round) {
        values.afterEpisodes(round);
        return squaredError / Math.max(1, updates);
    }

    @Override
    public Policy greedyPolicy() {
        return new GreedyMatching(values.policy(q));
    }

    @Override
    public void save(DataOutput out) throws IOException {
        q.write(out);
        gates.save(out);
        values.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        q = DecomposedQ.read(in, q.layout());
        gates.restore(in);
        values.restore(in);
    }

    @Override
    public void close() {
        values.close();
    }
}

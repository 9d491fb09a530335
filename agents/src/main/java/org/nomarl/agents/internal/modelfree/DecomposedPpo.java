package org.nomarl.agents.internal.modelfree;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import com.carrotsearch.hppc.FloatArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Streams;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.internal.decomposed.DecomposedQ;
import org.nomarl.models.internal.decomposed.GreedyMatching;
import org.nomarl.models.internal.decomposed.Layout;

/**
 * PPO (Schulman et al., 2017) with one actor that all users share. From a user's own state, the actor draws a
 * <em>bid</em> for each rate, and the slot goes to the matching with the highest sum of gate times bid. The logarithm x
 * of a bid is Gaussian around the network's output μ, and Adam descends
 *
 * <pre>
 * L = −mean of min(ρ·A, clip(ρ, 1 − ε, 1 + ε)·A) + c·μ²,   ρ = π(x | s_k) / π_old(x | s_k)
 * </pre>
 *
 * The critic is a {@link DecomposedQ} that follows the actor's own play. A user's advantage A is the critic's value of
 * the signal that its bids won, less the value that this displaced, as in a second-price auction. So no user is blamed
 * for another's luck. The policy that is returned bids the median, e^μ.
 */
final class DecomposedPpo implements DecomposedLearner.Values {
    /** The standard deviation of a bid's logarithm at first, and the share of that at the end. */
    private static final double SPREAD = 0.5;

    private static final double FINAL_SPREAD_SHARE = 0.1;
    /** A step moves a bid by a share of itself, so at the plain actor's step size the bids would overshoot each other. */
    private static final double RATE_SHARE = 0.16;

    private static final double FINAL_RATE_SHARE = 0.1;

    /** The c of the loss. A bid that never wins has no other gradient, and its user would stay dropped for good. */
    private static final double PULL = 0.01;

    /** Advantages are divided by their state's standard deviation, plus this share of a usual bid. */
    private static final double LEAST_DEVIATION = 0.02;

    /** A batch's samples of one state share their weight to this power, so that rare states are learned too. */
    private static final double BALANCE = 0.3;

    /** The critic forgets as the decomposed table does by default. */
    private static final double FORGETTING = 6;

    private final Problem problem;
    private final Layout layout;
    private final PpoSettings settings;
    private final UserInputs inputs;
    private final int rates;

    /** The bid that an output of 0 stands for: half of what one subchannel can earn in a slot. */
    private final double unit;

    private final DecomposedQLearning critic;
    private final TrainedNetwork actor;

    /** μ for every user's states, {@code [row * rates + rate]}. */
    private float[] means;

    /** The batch has a sample for each waiting user of each slot: its row, its x for each rate, and its advantage. */
    private final IntArrayList rows = new IntArrayList();

    private final FloatArrayList drawn = new FloatArrayList();
    private final FloatArrayList advantages = new FloatArrayList();
    private int slots;
    private double spread;

    DecomposedPpo(LearnerInfo info, PpoSettings settings, Layout layout) {
        problem = info.problem();
        this.layout = layout;
        this.settings = settings;
        inputs = new UserInputs(layout, settings.network().slack());
        rates = Math.max(1, inputs.columns - 1);
        unit = info.scales().rewardUnit() / problem.subchannels() / 2;
        critic = new DecomposedQLearning(layout, FORGETTING, false);
        actor = new TrainedNetwork(
                settings.network().architecture(info, 2, 64),
                inputs.width,
                rates,
                Seeds.stream(info.seed(), Streams.WEIGHTS),
                0);
        means = new float[inputs.rows() * rates];
    }

    @Override
    public JointAction[] act(GreedyMatching greedy, State[] states, long[] barred, float[][] values, Round round) {
        spread = SPREAD * round.falling(FINAL_SPREAD_SHARE);
        NormalizedGaussianSampler noise = ZigguratSampler.NormalizedGaussian.of(round.random());
        float[][][] bids = new float[states.length][problem.processes().size()][];
        for (int lane = 0; lane < states.length; lane++) {
            for (UserProcess process : problem.processes()) {
                if (process.backlog(states[lane].of(process)) > 0) {
                    int row = inputs.firstRow[process.index()] + layout.row(process, states[lane]);
                    float[] own = new float[1 + rates];
                    for (int rate = 0; rate < rates; rate++) {
                        float logarithm = (float) (means[row * rates + rate] + spread * noise.sample());
                        drawn.add(logarithm);
                        own[1 + rate] = (float) (unit * Math.exp(logarithm));
                    }
                    rows.add(row);
                    bids[lane][process.index()] = own;
                }
            }
        }
        JointAction[] actions = greedy.choose(states, barred, values, bids);
        for (int lane = 0; lane < states.length; lane++) {
            for (UserProcess process : problem.processes()) {
                if (bids[lane][process.index()] != null) {
                    advantages.add(values[lane][process.index()] - greedy.q().waiting(process, states[lane]));
                }
            }
        }
        slots += states.length;
        return actions;
    }

    @Override
    public void beforeEpisodes(DecomposedQ q, GreedyMatching greedy, Round round) {
        if (2 * slots >= settings.batchSize()) {
            afterEpisodes(round);
        }
    }

    @Override
    public void afterEpisodes(Round round) {
        if (!rows.isEmpty()) {
            float[] counts = new float[inputs.rows()];
            Arrays.stream(rows.toArray()).forEach(row -> counts[row]++);
            standardiseAdvantages(counts);
            float[] weights = new float[counts.length];
            for (int row = 0; row < counts.length; row++) {
                weights[row] = counts[row] == 0 ? 0 : (float) Math.pow(counts[row], -BALANCE);
            }
            int[] order = IntStream.range(0, rows.size()).toArray();
            int parts = Math.min(order.length, settings.minibatches());
            double learningRate = RATE_SHARE
                    * settings.network().learningRate()
                    * settings.network().annealed(round, FINAL_RATE_SHARE);
            for (int epoch = 0; epoch < settings.epochs(); epoch++) {
                ArraySampler.shuffle(round.random(), order);
                for (long part = 0; part < parts; part++) {
                    descend(
                            Arrays.copyOfRange(order, (int) (order.length * part / parts), (int)
                                    (order.length * (part + 1) / parts)),
                            weights,
                            learningRate);
                }
            }
            means = actor.outputs(inputs.all, inputs.rows());
        }
        rows.clear();
        drawn.clear();
        advantages.clear();
        slots = 0;
    }

    /** Takes each state's mean off its advantages, and evens their sizes out, which near a deadline are far larger. */
    private void standardiseAdvantages(float[] counts) {
        double[] sums = new double[counts.length];
        double[] squares = new double[counts.length];
        for (int at = 0; at < rows.size(); at++) {
            sums[rows.get(at)] += advantages.get(at);
            squares[rows.get(at)] += advantages.get(at) * advantages.get(at);
        }
        for (int at = 0; at < rows.size(); at++) {
            int row = rows.get(at);
            double mean = sums[row] / counts[row];
            double deviation = Math.sqrt(Math.max(0, squares[row] / counts[row] - mean * mean));
            advantages.set(at, (float) ((advantages.get(at) - mean) / (deviation + LEAST_DEVIATION * unit)));
        }
    }

    private void descend(int[] samples, float[] weights, double learningRate) {
        // Many samples share a state, so the network sees each distinct one once.
        IntIntHashMap places = new IntIntHashMap();
        FloatArrayList distinct = new FloatArrayList();
        float[] placesOfMeans = new float[samples.length * rates];
        float[] logarithms = new float[samples.length * rates];
        float[] oldSquares = new float[samples.length];
        float[] pulls = new float[samples.length * rates];
        float[] gains = new float[samples.length];
        // ln π(x | s) = −Σ ((x − μ)·sharpness)², apart from a constant.
        float sharpness = (float) (1 / (Math.sqrt(2) * spread));
        for (int at = 0; at < samples.length; at++) {
            int row = rows.get(samples[at]);
            if (places.putIfAbsent(row, places.size())) {
                distinct.add(inputs.all, row * inputs.width, inputs.width);
            }
            for (int rate = 0, first = places.get(row) * rates; rate < rates; rate++) {
                float logarithm = drawn.get(samples[at] * rates + rate);
                float deviation = (logarithm - means[row * rates + rate]) * sharpness;
                placesOfMeans[rate * samples.length + at] = (float) (first + rate);
                logarithms[rate * samples.length + at] = logarithm;
                pulls[rate * samples.length + at] = (float) (PULL * weights[row] / samples.length);
                oldSquares[at] += deviation * deviation;
            }
            gains[at] = weights[row] * advantages.get(samples[at]) / samples.length;
        }
        actor.descend(distinct.toArray(), places.size(), learningRate, (given, tensors) -> {
            NDArray mean = given.flatten().gather(tensors.of(placesOfMeans).toType(DataType.INT64, false), 0);
            NDArray deviation = tensors.of(logarithms).sub(mean).mul(tensors.of(new float[] {sharpness}));
            NDArray ratio = tensors.of(oldSquares)
                    .sub(deviation.mul(deviation).reshape(rates, samples.length).sum(new int[] {0}))
                    .exp();
            NDArray advantage = tensors.of(gains);
            NDArray clipped = ratio.clip(1 - settings.clip(), 1 + settings.clip());
            NDArray surrogate =
                    ratio.mul(advantage).minimum(clipped.mul(advantage)).sum();
            return mean.mul(mean).dot(tensors.of(pulls)).sub(surrogate);
        });
    }

    /** The median bids stand where a Q-function has its values m, so the policy is their greedy matching. */
    @Override
    public DecomposedQ policy(DecomposedQ q) {
        DecomposedQ bidding = q.copy();
        for (UserProcess process : problem.processes()) {
            float[] bids = bidding.values()[process.index()];
            int width = layout.width(process.user());
            for (int at = 0; at < bids.length; at++) {
                int row = inputs.firstRow[process.index()] + at / width;
                bids[at] = at % width == 0 ? 0 : (float) (unit * Math.exp(means[row * rates + at % width - 1]));
            }
        }
        return bidding;
    }

    @Override
    public void beginRound(Round round) {
        critic.beginRound(round);
    }

    @Override
    public void observe(DecomposedQ q, UserTransition step, double trust) {
        critic.observe(q, step, trust);
    }

    @Override
    public double sureness(DecomposedQ q, UserTransition step) {
        return critic.sureness(q, step);
    }

    @Override
    public void save(DataOutput out) throws IOException {
        critic.save(out);
        actor.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        critic.restore(in);
        actor.restore(in);
        means = actor.outputs(inputs.all, inputs.rows());
    }

    @Override
    public void close() {
        actor.close();
    }
}

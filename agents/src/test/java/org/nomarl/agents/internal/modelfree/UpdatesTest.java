package org.nomarl.agents.internal.modelfree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.nn.core.Linear;
import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.env.internal.Seeds;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.internal.choice.PartialAction;
import org.nomarl.models.internal.network.ActorView;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.Nonlinearity;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.nomarl.models.internal.play.Slot;

/** One update of each algorithm, against numbers worked by hand. An episode has two slots and three actions. */
class UpdatesTest {
    private static final Problem PROBLEM =
            new Problem(2, List.of(User.reliable(2, 0.1, List.of(0, 1, 2))), 1, List.of(List.of(1.0)));
    private static final int[] ACTIONS = {0, 1, 2};
    private static final NetworkFactory LINEAR =
            (inputs, outputs) -> Linear.builder().setUnits(outputs).build();

    /** A unit of a network's output then stands for one packet. */
    private static final LearnerInfo BRIEFING = new LearnerInfo(
            PROBLEM, History.none(), ACTIONS, new Scales(Math.sqrt(0.5), new double[0][]), 1, 100, 10, false, LINEAR);

    /** Its inputs are: a slot is left, two are, a packet is left, two are. */
    private static final ObservationEncoder ENCODER =
            new ObservationEncoder(PROBLEM, History.none(), ACTIONS, ObservationEncoder.Inputs.PLAIN, new double[0][]);

    private static final State FIRST = new State(2, 2);
    private static final State LAST = new State(1, 1);
    private static final Round ROUND = new Round(0, new Lagrangian(new double[] {10}), 1, Seeds.stream(1));

    private static Slot slot(State from, int action, double reward, State next) {
        return new Slot(0, from, 0, PROBLEM.action(action), reward, next.costs(), 0, next, 0);
    }

    /** Weights by input, and then biases, that give these outputs in the two states. */
    private static float[] weights(float[] inFirst, float[] inLast) {
        int outputs = inFirst.length;
        float[] weights = new float[5 * outputs];
        for (int at = 0; at < outputs; at++) {
            weights[outputs + at] = inFirst[at] - inLast[at];
            weights[4 * outputs + at] = inLast[at];
        }
        return weights;
    }

    private static TrainedNetwork network(float[] inFirst, float[] inLast) throws IOException {
        TrainedNetwork network = new TrainedNetwork(
                new Architecture(new int[] {1}, Nonlinearity.RELU, LINEAR), 4, inFirst.length, Seeds.stream(1), 0);
        network.restoreWeights(Binary.replay(out -> Binary.write(out, weights(inFirst, inLast))));
        return network;
    }

    private static float[] outputs(TrainedNetwork network, State state) {
        return network.outputs(ENCODER.encode(List.of(new Observation(state, 0))), 1);
    }

    @Test
    void qLearningMovesTowardsTheRewardPlusTheHighestNextValue() {
        QLearning learner = new QLearning(
                BRIEFING, new QLearningSettings(0, 0, false, false, 0.5, 0, Objectives.TEXTBOOK, new Epsilon(0, 0)));
        learner.beginRound(ROUND);

        // First visits take their whole target: 3 − 10 after an outage, and 2 after a delivery.
        learner.observe(slot(LAST, 0, 3, new State(0, 1)));
        learner.observe(slot(LAST, 2, 2, new State(0, 0)));
        learner.observe(slot(FIRST, 1, 1, LAST));
        assertThat(learner.values(LAST, 0).get(0, 0)).isEqualTo(-7);
        assertThat(learner.values(FIRST, 0).get(1, 0)).isEqualTo(1 + 2);

        // 2 + ½·(−10 − 2) is −4, so the best next value is now the untried action's 0, and 3 + ½·(5 + 0 − 3) is 4.
        learner.observe(slot(LAST, 2, 0, new State(0, 1)));
        learner.observe(slot(FIRST, 1, 5, LAST));
        assertThat(learner.values(LAST, 0).get(2, 0)).isEqualTo(-4);
        assertThat(learner.values(FIRST, 0).get(1, 0)).isEqualTo(4);
        assertThat(learner.greedyPolicy().action(LAST, 0)).isEqualTo(1);
    }

    @Test
    void splitValuesBothFollowTheActionThatIsBestForTheLagrangian() {
        QLearning learner = new QLearning(
                BRIEFING,
                new QLearningSettings(0, 0, false, false, 0.5, 0, new Objectives(true, 0), new Epsilon(0, 0)));
        learner.beginRound(ROUND);

        // 13 − 10 beats 2, although the second action alone delivers.
        learner.observe(slot(LAST, 0, 13, new State(0, 1)));
        learner.observe(slot(LAST, 2, 2, new State(0, 0)));
        learner.observe(slot(FIRST, 1, 1, LAST));

        assertThat(List.of(
                        learner.values(FIRST, 0).get(1, 0),
                        learner.values(FIRST, 0).get(1, 1)))
                .containsExactly(14.0, 1.0);
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0"})
    void withSlackALostPayloadCostsItsOutageBeforeItsStateWasEverVisited(boolean slack, double cost) {
        Problem slow = new Problem(2, List.of(User.reliable(2, 0.1, List.of(0, 1))), 1, List.of(List.of(1.0)));
        QLearning learner = new QLearning(
                new LearnerInfo(slow, History.none(), new int[] {0, 1}, BRIEFING.scales(), 1, 100, 10, false, LINEAR),
                new QLearningSettings(0, 0, false, slack, 0.5, 0, new Objectives(true, 0), new Epsilon(0, 0)));
        learner.beginRound(ROUND);

        learner.observe(new Slot(0, FIRST, 0, slow.action(0), 0, new double[1], 0, new State(1, 2), 0));
        learner.observe(new Slot(0, FIRST, 0, slow.action(1), 0, new double[1], 0, LAST, 0));

        assertThat(learner.values(FIRST, 0).get(0, 1)).isEqualTo(cost);
        assertThat(learner.values(FIRST, 0).get(1, 1)).isZero();
    }

    /** A Q-function that keeps the slopes of the latest update. */
    private static final class Watched implements QFunction<Integer> {
        private final PerActionQ q = PerActionQ.of(BRIEFING, ENCODER, new Lagrangian(new double[0]), false);
        float[] latest;

        @Override
        public ObservationEncoder encoder() {
            return ENCODER;
        }

        @Override
        public double scale() {
            return q.scale();
        }

        @Override
        public double weight(int objective) {
            return q.weight(objective);
        }

        @Override
        public Row<Integer> row(Observation observation, float[] outputs, int row) {
            Row<Integer> inner = q.row(observation, outputs, row);
            return new Row<>() {
                @Override
                public Integer best() {
                    return inner.best();
                }

                @Override
                public List<Integer> offered() {
                    return inner.offered();
                }

                @Override
                public double value(Integer action, int objective) {
                    return inner.value(action, objective);
                }

                @Override
                public void addGradient(Integer action, int objective, double slope, float[] slopes) {
                    inner.addGradient(action, objective, slope, slopes);
                    latest = slopes;
                }
            };
        }
    }

    /** Online, the values are (3, 4, 0) and then (1, 5, 2). The target network has (7, 2, 6) in the last slot. */
    private static DqnUpdate dqn(DqnUpdate.Rule rule) throws IOException {
        TrainedNetwork online = network(new float[] {0, 3, 4, 0}, new float[] {0, 1, 5, 2});
        DqnUpdate update = new DqnUpdate(rule, online, 1);
        update.restore(Binary.replay(out -> {
            out.writeLong(1);
            out.writeDouble(1);
            Binary.write(out, weights(new float[4], new float[] {0, 7, 2, 6}));
            online.save(out);
        }));
        return update;
    }

    private static final DqnUpdate.Sample<Integer> MIDDLE = sample(slot(FIRST, 1, 1, LAST), 1, new double[] {1});

    /** The errors are 4 − (1 + 7) or, choosing by the online network, 4 − (1 + 2); and 1 − 3 in the last slot. */
    @ParameterizedTest
    @CsvSource({"false, false, 10, -4, -2", "true, false, 2.5, 1, -2", "false, true, 10, -1, -1"})
    void dqnDescendsTheErrorAgainstItsTarget(
            boolean doubleQ, boolean huber, double loss, float firstSlope, float lastSlope) throws IOException {
        Watched q = new Watched();
        try (DqnUpdate update = dqn(new DqnUpdate.Rule(doubleQ, 100, huber, Double.POSITIVE_INFINITY, 0))) {
            assertThat(update.learn(
                            q, List.of(MIDDLE, sample(slot(LAST, 0, 3, new State(0, 0)), 0, new double[] {3})), 0.01))
                    .isCloseTo(loss, within(1e-5));

            assertThat(q.latest).containsExactly(new float[] {0, 0, firstSlope, 0, 0, lastSlope, 0, 0}, within(1e-5f));
            // Adam's first step moves four weights and a bias by the step size, against the slope.
            assertThat(outputs(update.networkFor(q), FIRST)[2])
                    .isCloseTo(4 - 0.05f * Math.signum(firstSlope), within(1e-4f));
        }
    }

    @Test
    void theTargetNetworkIsCopiedOnlyWhenThatIsDue() throws IOException {
        try (DqnUpdate update = dqn(new DqnUpdate.Rule(false, 3, false, Double.POSITIVE_INFINITY, 0))) {
            // After the copy the error is 4 − (1 + 5).
            assertThat(DoubleStream.generate(() -> update.learn(new Watched(), List.of(MIDDLE), 1e-9))
                            .limit(3)
                            .toArray())
                    .containsExactly(new double[] {16, 16, 4}, within(1e-4));
        }
    }

    /** The softmax of (3, 4, 0) is (0.26539, 0.72140, 0.01321). Half of that is added, and a half taken off the logged action. */
    @Test
    void cqlAlsoPushesAllValuesDownAndTheLoggedOneUp() throws IOException {
        Watched q = new Watched();
        try (DqnUpdate update = dqn(new DqnUpdate.Rule(false, 100, false, Double.POSITIVE_INFINITY, 0.5))) {
            update.learn(q, List.of(MIDDLE.withLogged(1)), 0.01);

            assertThat(q.latest)
                    .containsExactly(new float[] {0, 0.13269f, -4 + 0.36070f - 0.5f, 0.00661f}, within(1e-4f));
        }
    }

    private static Rollout episode(State end) {
        Rollout rollout = new Rollout();
        rollout.beginSlot(new State[] {FIRST});
        rollout.addPart(0, new Observation(FIRST, 0), new Rollout.Part(PartialAction.EMPTY, ACTIONS, 1, 0.25f));
        rollout.addOutcome(slot(FIRST, 1, 1, LAST));
        rollout.addPart(0, new Observation(LAST, 0), new Rollout.Part(PartialAction.EMPTY, ACTIONS, 0, 0.3f));
        rollout.addOutcome(slot(LAST, 0, 3, end));
        return rollout;
    }

    private static PpoUpdate ppo(Objectives objectives, boolean regrade, TrainedNetwork actor, TrainedNetwork critic) {
        ActorView view = ActorView.whole(ENCODER);
        return new PpoUpdate(
                BRIEFING,
                new PpoSettings(null, 0, 2, 1, 1, 0.2, 0.5, 0, objectives, regrade, false),
                view,
                new Critic(BRIEFING, objectives, view),
                actor,
                critic);
    }

    @Test
    void ppoClipsItsSurrogateAndMovesTowardsTheBetterAction() throws IOException {
        // The actor's chances are (¼, ½, ¼) in both states, and the critic's values are 2 and then 4.
        float[] logits = {0, 0, (float) Math.log(2), 0};
        try (TrainedNetwork actor = network(logits, logits);
                TrainedNetwork critic = network(new float[] {2}, new float[] {4})) {
            PpoUpdate update = ppo(Objectives.TEXTBOOK, false, actor, critic);
            Rollout rollout = episode(new State(0, 1));

            // The last advantage is 3 − 10 − 4, and the first 1 + 4 − 2 + ½·(−11).
            PpoUpdate.Estimates estimates = update.estimate(rollout, new double[][] {{2}, {4}}, ROUND);
            assertThat(new double[] {
                        estimates.advantages()[0][0],
                        estimates.advantages()[1][0],
                        estimates.returns()[0][0],
                        estimates.returns()[1][0]
                    })
                    .containsExactly(new double[] {-2.5, -11, -0.5, -7}, within(1e-6));

            // The ratios are 2, clipped to 1.2, and ⅚. The entropy is 1.5·ln 2.
            Minibatch batch = Minibatch.of(
                    rollout, new int[] {0, 1}, update.view(), update.view().encode(rollout.observations()));
            assertThat(update.addActorLoss(
                            actor.outputs(batch.rows().inputs(), 2),
                            batch,
                            rollout,
                            new double[] {1, -1},
                            0.1,
                            new float[8]))
                    .isCloseTo(-(1.2 - 5 / 6.0) / 2 - 0.15 * Math.log(2), within(1e-5));

            // The clipped slot gives no slope, so only the last one's action moves: down, by two weights and a bias.
            assertThat(update.learn(rollout, ROUND, 0.01, 0)).isCloseTo((2.5 * 2.5 + 11 * 11) / 2, within(1e-4));
            assertThat(outputs(actor, LAST))
                    .containsExactly(new float[] {0, -0.03f, logits[2] + 0.03f, 0.03f}, within(1e-4f));
            assertThat(outputs(critic, LAST)[0]).isCloseTo(4 - 0.03f, within(1e-4f));
        }
    }

    /** The search is over, and every episode of the batch left one packet of two. */
    @ParameterizedTest
    @CsvSource({"false, -7", "true, -2"})
    void aCostIsGradedAgainOnlyWithRegrade(boolean regrade, double target) {
        assertThat(ppo(new Objectives(false, 0.4), regrade, null, null)
                        .estimate(episode(new State(0, 1)), new double[2][1], ROUND)
                        .returns()[1][0])
                .isCloseTo(target, within(1e-9));
    }

    private static DqnUpdate.Sample<Integer> sample(Slot slot, int choice, double[] earned) {
        return new DqnUpdate.Sample<>(
                new Observation(slot.state(), 0), choice, earned, new Observation(slot.next(), 0), null, null);
    }
}

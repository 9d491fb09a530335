package org.nomarl.benchmarks;

import ai.djl.Model;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.training.DefaultTrainingConfig;
import ai.djl.training.GradientCollector;
import ai.djl.training.Trainer;
import ai.djl.training.loss.Loss;
import ai.djl.training.optimizer.Optimizer;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.torch.Torch;
import org.nomarl.agents.internal.torch.TrainedNetwork;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.internal.network.Architecture;
import org.nomarl.models.internal.network.FactoredHead;
import org.nomarl.models.internal.network.Nonlinearity;
import org.nomarl.models.internal.network.Observation;
import org.nomarl.models.internal.network.ObservationEncoder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Double-DQN updates per second with DQN's default network for {@code paper}: two passes for the targets, one pass
 * forward and back, and an Adam step. Both sides get the same encoded batch.
 */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(
        value = 2,
        jvmArgsAppend = {"-Dai.djl.offline=true", "-DOPT_OUT_TRACKING=true"})
@Warmup(iterations = 10, time = 2)
@Measurement(iterations = 5, time = 2)
public class UpdateBenchmark {
    private static final int ROWS = 128;
    private static final int HIDDEN = 128;

    private final NDManager manager = Torch.newManager();
    private final Problem problem = Scenarios.example("paper").problem();
    private final FactoredHead head = new FactoredHead(
            new ObservationEncoder(
                    problem,
                    History.none(),
                    IntStream.range(0, problem.actionCount()).toArray(),
                    ObservationEncoder.Inputs.RULES,
                    new double[0][]),
            true,
            new int[] {1});
    private final UniformRandomProvider random = Seeds.stream(1);
    private final float[] inputs = encodedStates();
    private final float[] nextInputs = encodedStates();
    private final TrainedNetwork online = new TrainedNetwork(
            new Architecture(new int[] {HIDDEN}, Nonlinearity.RELU, null),
            head.encoder().size(),
            head.size(),
            random,
            0);
    private final TrainedNetwork target = online.twin();
    private final Trainer stockOnline = stockTrainer();
    private final Trainer stockTarget = stockTrainer();

    private float[] encodedStates() {
        return head.encoder()
                .encode(Stream.generate(() -> new Observation(new State(random.nextInt(1, 5), random.nextInt(14)), 0))
                        .limit(ROWS)
                        .toList());
    }

    private Trainer stockTrainer() {
        Model model = Model.newInstance("q");
        model.setBlock(new SequentialBlock()
                .add(Linear.builder().setUnits(HIDDEN).build())
                .add(Activation::relu)
                .add(Linear.builder().setUnits(head.size()).build()));
        Trainer trainer = model.newTrainer(new DefaultTrainingConfig(Loss.l2Loss())
                .optOptimizer(Optimizer.adam().build()));
        trainer.initialize(new Shape(ROWS, head.encoder().size()));
        return trainer;
    }

    @Benchmark
    public float[] tuned() {
        float[] labels = target.outputs(nextInputs, ROWS);
        float[] chosenBy = online.outputs(nextInputs, ROWS);
        labels[0]++;
        online.descend(
                inputs,
                ROWS,
                1e-3,
                (outputs, tensors) ->
                        outputs.flatten().sub(tensors.of(labels)).square().mean());
        return chosenBy;
    }

    @Benchmark
    public float[] stockTrainerLoop() {
        try (NDManager step = manager.newSubManager()) {
            Shape shape = new Shape(ROWS, head.encoder().size());
            NDList next = new NDList(step.create(nextInputs, shape));
            NDList labels = stockTarget.evaluate(next);
            float[] chosenBy = stockOnline.evaluate(next).head().toFloatArray();
            try (GradientCollector collector = stockOnline.newGradientCollector()) {
                collector.backward(stockOnline
                        .getLoss()
                        .evaluate(labels, stockOnline.forward(new NDList(step.create(inputs, shape)))));
            }
            stockOnline.step();
            return chosenBy;
        }
    }
}

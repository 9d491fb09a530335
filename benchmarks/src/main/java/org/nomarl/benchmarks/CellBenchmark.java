package org.nomarl.benchmarks;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.env.internal.Seeds;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Slots per microsecond, with a transmission on every subchannel and a gain drawn for each of the 32 users. */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class CellBenchmark {
    private static final int LANES = 1024;

    private final IntSupplier city = episodes("city");
    private final IntSupplier junction = episodes("junction");

    /** Plays one batch of the example's episodes, with actions that were drawn beforehand. */
    private static IntSupplier episodes(String example) {
        Scenario scenario = Scenarios.example(example);
        Problem problem = scenario.problem();
        EnvironmentBatch batch = new EnvironmentBatch(scenario, LANES, 1);
        UniformRandomProvider random = Seeds.stream(1);
        int[][] actions = new int[problem.slots()][];
        Arrays.setAll(
                actions,
                slot -> Stream.generate(() -> problem.randomAction(random).numbers())
                        .filter(numbers -> numbers.length == problem.subchannels())
                        .limit(LANES)
                        .flatMapToInt(Arrays::stream)
                        .toArray());
        return () -> {
            batch.reset();
            for (int[] slot : actions) {
                batch.step(slot);
            }
            return batch.backlog(0, 0);
        };
    }

    @Benchmark
    @OperationsPerInvocation(20 * LANES)
    public int city() {
        return city.getAsInt();
    }

    @Benchmark
    @OperationsPerInvocation(50 * LANES)
    public int junction() {
        return junction.getAsInt();
    }
}

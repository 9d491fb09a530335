package org.nomarl.benchmarks;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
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

/** Slots per microsecond on {@code city}, with a transmission on each of its four subchannels and a gain drawn for all 32 users. */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@OperationsPerInvocation(CellBenchmark.SLOTS * CellBenchmark.LANES)
public class CellBenchmark {
    static final int SLOTS = 20;
    static final int LANES = 1024;

    private final Scenario scenario = Scenarios.example("city");
    private final EnvironmentBatch batch = new EnvironmentBatch(scenario, LANES, 1);
    private final int[][] actions = new int[SLOTS][];

    public CellBenchmark() {
        Problem problem = scenario.problem();
        UniformRandomProvider random = Seeds.stream(1);
        Arrays.setAll(
                actions,
                slot -> Stream.generate(() -> problem.randomAction(random).numbers())
                        .filter(numbers -> numbers.length == problem.subchannels())
                        .limit(LANES)
                        .flatMapToInt(Arrays::stream)
                        .toArray());
    }

    @Benchmark
    public int city() {
        batch.reset();
        for (int[] slot : actions) {
            batch.step(slot);
        }
        return batch.backlog(0, 0);
    }
}

package org.nomarl.benchmarks;

import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Environment;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.EnvironmentBatch;
import org.nomarl.env.channel.NomaEnvironment;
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
import org.openjdk.jmh.annotations.Warmup;

/** Slots per microsecond on {@code paper} under random actions, drawing a fading gain for both users in each. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@OperationsPerInvocation(EnvironmentBenchmark.SLOTS * EnvironmentBenchmark.LANES)
public class EnvironmentBenchmark {
    static final int SLOTS = 4;
    static final int LANES = 1024;

    private final Scenario scenario = Scenarios.example("paper");
    private final Problem problem = scenario.problem();
    private final ActionTable table = problem.actions();
    private final UniformRandomProvider random = Seeds.stream(1);
    private final int[][] actions = Stream.generate(
                    () -> random.ints(LANES, 0, table.size()).toArray())
            .limit(SLOTS)
            .toArray(int[][]::new);
    private final EnvironmentBatch batch = new EnvironmentBatch(scenario, LANES, 1);
    private final Scenario cqi = Scenarios.example("cqi");
    private final EnvironmentBatch reported = new EnvironmentBatch(cqi, LANES, 1);
    private final int[][] reportedActions = Stream.generate(
                    () -> random.ints(LANES, 0, cqi.problem().actions().size()).toArray())
            .limit(SLOTS)
            .toArray(int[][]::new);
    private final Environment single = new NomaEnvironment(scenario);
    private final double[] meanSnr = {scenario.meanSnr(0), scenario.meanSnr(1)};

    @Benchmark
    public int batched() {
        batch.reset();
        for (int[] slot : actions) {
            batch.step(slot);
        }
        return batch.backlog(0, 0);
    }

    /** On {@code cqi}, reading both users' reports in every slot. */
    @Benchmark
    public double batchedWithReports() {
        double shown = 0;
        for (int[] slot : reportedActions) {
            if (reported.slotsLeft() == 0) {
                reported.reset();
            }
            for (int lane = 0; lane < LANES; lane++) {
                shown += reported.feature(lane, 0) + reported.feature(lane, 1);
            }
            reported.step(slot);
        }
        return shown;
    }

    @Benchmark
    public double oneAtATime() {
        double packets = 0;
        for (int lane = 0; lane < LANES; lane++) {
            single.reset();
            for (int[] slot : actions) {
                packets += single.step(slot[lane]).reward();
            }
        }
        return packets;
    }

    @Benchmark
    public int literalReceiver() {
        int total = 0;
        int[] backlog = problem.payloads();
        int payload = backlog[0];
        for (int lane = 0; lane < LANES; lane++) {
            backlog[0] = payload;
            for (int[] slot : actions) {
                long acks = 0;
                for (int position = 0; position < table.superposedUsers(); position++) {
                    int user = table.user(slot[lane], position);
                    acks |= decodes(slot[lane], position, -meanSnr[user] * Math.log(1 - random.nextDouble()))
                            ? 1L << user
                            : 0;
                }
                problem.deliver(slot[lane], acks, backlog);
                total += problem.reward(slot[lane], acks);
            }
            total += backlog[0];
        }
        return total;
    }

    private boolean decodes(int action, int own, double snr) {
        double inTheAir = table.power(action, 0) + table.power(action, 1);
        boolean decoded = false;
        for (int position = 0; position <= own; position++) {
            double power = table.power(action, position);
            double capacityBits = scenario.slotSeconds()
                    * scenario.bandwidthHz()
                    * Math.log(1 + snr * power / (1 + snr * (inTheAir - power)))
                    / Math.log(2);
            decoded = capacityBits
                    >= table.rate(action, position)
                            * scenario.links().get(table.user(action, position)).packetBits();
            inTheAir -= decoded ? power : 0;
        }
        return decoded;
    }
}

package org.nomarl.benchmarks;

import java.util.concurrent.TimeUnit;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Solution;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Warmup;

/** From a scenario to its optimum, set-up included. */
@org.openjdk.jmh.annotations.State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(3)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
public class SolverBenchmark {
    private final Scenario longExample = Scenarios.example("long");
    private final Scenario tenTimesLonger = TwoUsers.resized(longExample, 500, 1500, 0.001);
    private final Scenario platoon = Scenarios.example("platoon");

    @Benchmark
    public Solution longTuned() {
        return new ExactSolver(longExample).optimal(1);
    }

    @Benchmark
    @Fork(1)
    @Warmup(iterations = 1, time = 1)
    @Measurement(iterations = 3, time = 1)
    public double longAsThePaperDoes() {
        return asThePaperDoes(false);
    }

    @Benchmark
    public double longAsThePaperDoesLastSlotFirst() {
        return asThePaperDoes(true);
    }

    private double asThePaperDoes(boolean lastSlotFirst) {
        double multiplier = new PapersAlgorithm(longExample, lastSlotFirst).solve();
        if (Math.abs(multiplier - longTuned().multipliers()[0]) > 1e-3) {
            throw new IllegalStateException("the baseline found another multiplier: " + multiplier);
        }
        return multiplier;
    }

    @Benchmark
    @Fork(value = 1, jvmArgsAppend = "-Xmx256m")
    public Solution tenTimesLonger() {
        return new ExactSolver(tenTimesLonger).optimal(1);
    }

    @Benchmark
    public Solution platoonOneThread() {
        return new ExactSolver(platoon).optimal(1);
    }

    @Benchmark
    public Solution platoonTwoThreads() {
        return new ExactSolver(platoon).optimal(2);
    }
}

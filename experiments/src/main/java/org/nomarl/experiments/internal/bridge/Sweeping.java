package org.nomarl.experiments.internal.bridge;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.nomarl.env.internal.Interruption;
import org.nomarl.experiments.internal.Parallel;
import org.nomarl.experiments.internal.cli.Commands;
import org.nomarl.experiments.internal.cli.Terminal;
import org.nomarl.experiments.internal.methods.Method;
import org.nomarl.experiments.internal.study.ChildProcess;
import org.nomarl.experiments.internal.study.Job;
import org.nomarl.experiments.internal.study.JobResult;
import org.nomarl.experiments.internal.study.JobRunner;

/** Runs the command {@code sweep} in Python's process, so that a study's methods can be Python's own. */
public final class Sweeping {
    /** The command's exit code and standard output. */
    public record Ended(int exitCode, String out) {}

    public interface Messages {
        void take(String text);
    }

    private static final List<String> WITH_NETWORKS = List.of("dqn", "ppo", "cql");

    private Sweeping() {}

    /** {@code java} starts a child process, and {@code messages} receives what the command writes to standard error. */
    public static Ended run(
            ForeignMethod[] methods, String[] java, int threads, Messages messages, String[] arguments) {
        Map<String, Method> own = Arrays.stream(methods).collect(Collectors.toMap(Method::name, method -> method));
        JobRunner runner = (jobs, traces, finished) -> {
            // Users' code runs one job at a time, since it may well keep a global random generator.
            jobs.stream().filter(job -> own.containsKey(job.method())).forEach(job -> {
                JobResult result = job.run(traces, own);
                Interruption.check();
                finished.accept(job, result);
            });
            List<Job> builtIn =
                    jobs.stream().filter(job -> !own.containsKey(job.method())).toList();
            Parallel.map(builtIn, threads, job -> {
                finished.accept(
                        job,
                        WITH_NETWORKS.contains(job.method())
                                ? ChildProcess.run(List.of(java), job, traces)
                                : job.run(traces));
                return job;
            });
        };
        StringWriter out = new StringWriter();
        PrintWriter err = new PrintWriter(
                new StringWriter() {
                    @Override
                    public void flush() {
                        messages.take(toString());
                        getBuffer().setLength(0);
                    }
                },
                true);
        return new Ended(
                Commands.sweep(runner, own, new Terminal(new PrintWriter(out), err, false), arguments), out.toString());
    }
}

package org.nomarl.experiments.internal.study;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.nomarl.experiments.internal.Parallel;

/** Runs a study's jobs somewhere, and hands over each result as it arrives, from any thread. */
public interface JobRunner {
    void run(List<Job> jobs, Map<String, double[]> traces, BiConsumer<Job, JobResult> finished);

    static JobRunner onThreads(int threads) {
        return (jobs, traces, finished) -> Parallel.map(jobs, threads, job -> {
            finished.accept(job, job.run(traces));
            return job;
        });
    }
}

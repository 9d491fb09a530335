package org.nomarl.experiments.internal.study;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.nomarl.experiments.internal.Parallel;

/** Runs each job as its own Spark job, so that one that kills its executor fails alone. No disk is shared. */
public final class SparkRunner implements JobRunner {
    /** Each job that is queued or running takes a thread of the driver. */
    private static final int MOST_AT_ONCE = 512;

    @Override
    public void run(List<Job> jobs, Map<String, double[]> traces, BiConsumer<Job, JobResult> finished) {
        // Kryo cannot always rebuild records.
        SparkConf configuration = new SparkConf()
                .setIfMissing("spark.app.name", "noma sweep")
                .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
        try (JavaSparkContext spark = new JavaSparkContext(configuration)) {
            Broadcast<Map<String, double[]>> shared = spark.broadcast(traces);
            List<Boolean> ended = Parallel.map(jobs, Math.min(jobs.size(), MOST_AT_ONCE), job -> {
                Attempt first = attempt(spark, job, shared);
                if (first.ended()) {
                    finished.accept(job, first.result());
                }
                return first.ended();
            });
            // A job may have failed only because another killed its executor, so each is retried alone.
            IntStream.range(0, jobs.size())
                    .filter(at -> !ended.get(at))
                    .mapToObj(jobs::get)
                    .forEach(job ->
                            finished.accept(job, attempt(spark, job, shared).result()));
        }
    }

    /** A job's result or, if Spark aborted the job, a failure with Spark's cause. */
    private record Attempt(JobResult result, boolean ended) {}

    private static Attempt attempt(JavaSparkContext spark, Job job, Broadcast<Map<String, double[]>> traces) {
        try {
            return new Attempt(
                    spark.parallelize(List.of(job), 1)
                            .map(own -> own.run(traces.value()))
                            .collect()
                            .get(0),
                    true);
        } catch (Exception e) {
            org.slf4j.LoggerFactory.getLogger(SparkRunner.class).warn("A job was given up", e);
            return new Attempt(
                    JobResult.failure(
                            spark.sc().isStopped()
                                    ? "the cluster stopped before this job ended"
                                    : SparkFailures.cause(e)),
                    false);
        }
    }
}

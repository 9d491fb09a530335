package org.nomarl.experiments.internal.study;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/** One Spark task per job. Traces go out by broadcast and results come back to the driver, so no disk is shared. */
public final class SparkRunner implements JobRunner {
    private record JobTask(Broadcast<Map<String, double[]>> traces)
            implements scala.Function1<scala.collection.Iterator<Job>, JobResult>, Serializable {
        @Override
        public JobResult apply(scala.collection.Iterator<Job> partition) {
            return partition.next().run(traces.value());
        }
    }

    @Override
    public void run(List<Job> jobs, Map<String, double[]> traces, BiConsumer<Job, JobResult> finished) {
        // Kryo cannot always rebuild records.
        SparkConf configuration = new SparkConf()
                .setIfMissing("spark.app.name", "noma sweep")
                .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
        try (JavaSparkContext spark = new JavaSparkContext(configuration)) {
            // Unlike collect, runJob hands over each result when its task ends, so a lost driver loses nothing
            // finished.
            spark.sc()
                    .runJob(
                            spark.parallelize(jobs, jobs.size()).rdd(),
                            new JobTask(spark.broadcast(traces)),
                            (Object partition, JobResult result) -> {
                                finished.accept(jobs.get((Integer) partition), result);
                                return BoxedUnit.UNIT;
                            },
                            ClassTag.apply(JobResult.class));
        }
    }
}

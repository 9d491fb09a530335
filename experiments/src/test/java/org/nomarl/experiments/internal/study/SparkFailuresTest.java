package org.nomarl.experiments.internal.study;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SparkFailuresTest {
    private static final String ABORTED =
            "Job aborted due to stage failure: Task 0 in stage 0.0 failed 4 times, most recent failure: Lost task 0.3 in stage 0.0 (TID 3) (127.0.0.1 executor 1): ";

    @Test
    void onlyALostExecutorIsSaidToNeedMemory() {
        assertThat(SparkFailures.cause(
                        new Exception(ABORTED + "ExecutorLostFailure (executor 1 exited)\nDriver stacktrace:")))
                .contains("executor 1 exited", "more memory")
                .doesNotContain("stacktrace", "TID");
    }

    @Test
    void anyOtherFailureGivesItsOwnCause() {
        assertThat(SparkFailures.cause(new Exception(ABORTED, new NoClassDefFoundError("org/nomarl/Missing"))))
                .contains("NoClassDefFoundError", "org/nomarl/Missing")
                .doesNotContain("memory");
    }
}

package org.nomarl.experiments.internal.study;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A study, expanded into one row for each combination of its values, methods and seeds.
 *
 * @param axes the scenario fields and the settings that vary
 * @param traces measured values by file and column, read once so that workers need no files
 * @param files the files that the study reads, besides the study file
 * @param notes the methods' notes to the user
 */
public record Study(
        String name,
        List<String> axes,
        List<Row> rows,
        Map<String, double[]> traces,
        List<Path> files,
        Set<String> notes) {

    /**
     * One scenario of the study.
     *
     * @param placement the placement's number, from 1; 0 without random placements
     * @param limits each reliable user's outage limit, by the user's number from 1
     * @param optimum the job that computes the optimum, where that is possible
     * @param bound the job that computes an upper bound, where the optimum cannot be computed
     */
    public record Instance(
            String scenarioName,
            int placement,
            Map<Integer, Double> limits,
            @Nullable Job optimum,
            @Nullable Job bound) {}

    /**
     * One line of the results.
     *
     * @param group the value on each axis, empty where the method does not take it, and then the method's label
     */
    public record Row(Instance instance, List<String> group, boolean seeded, Job job) {}

    /** Every distinct job, including those for the optima and upper bounds. */
    public List<Job> jobs() {
        Map<String, Job> jobs = new LinkedHashMap<>();
        rows.forEach(row -> Stream.of(row.instance().optimum(), row.instance().bound(), row.job())
                .filter(Objects::nonNull)
                .forEach(job -> jobs.putIfAbsent(job.key(), job)));
        return List.copyOf(jobs.values());
    }
}

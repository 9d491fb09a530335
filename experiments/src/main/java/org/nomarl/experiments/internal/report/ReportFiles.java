package org.nomarl.experiments.internal.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names under which commands leave a report in its folder. */
public final class ReportFiles {
    private static final Pattern NAMES = Pattern.compile(
            "report\\.html|results\\.csv|comparison\\.json|manifest\\.json|(verdict|runs|users|means|failures)\\.tex|(frontier(-zoom)?|curve-(gap|throughput|outage|lambda)|(outage|throughput)-by-user|schedule-(optimal|priced|q-learning|dqn|ppo|planner|fqi|cql)|figure-\\d|policy-(q-learning|dqn|ppo|planner|fqi|cql)(-shown|-user-\\d+)?|(throughput|outage|limit-use|feasible|fairness|energy|share)(-by-distance)?(-\\d+)?)\\.(svg|csv|pdf)");

    private ReportFiles() {}

    /** The existing files that writing another report to the folder could replace or remove. */
    public static List<Path> in(Path folder) {
        return Stream.ofNullable(folder.toFile().list())
                .flatMap(Arrays::stream)
                .filter(NAMES.asMatchPredicate())
                .sorted(Comparator.comparing((String name) -> !name.equals("results.csv"))
                        .thenComparing(name -> name))
                .map(folder::resolve)
                .toList();
    }
}

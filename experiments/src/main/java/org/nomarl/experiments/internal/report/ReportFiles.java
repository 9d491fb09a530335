package org.nomarl.experiments.internal.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names under which commands leave a report in its folder. */
public final class ReportFiles {
    private static final String AGENTS = "q-learning|dqn|ppo|planner|fqi|cql";
    private static final String CHARTS = String.join(
            "|",
            "frontier(-zoom)?",
            "curve-(policy|gap|throughput|objective|outage|lambda)",
            "(outage|throughput|age)-by-user",
            "(latency|age)-(user|from-user|deadline)-\\d+",
            "schedule-(optimal|priced|" + AGENTS + ")",
            "figure-\\d",
            "policy-(" + AGENTS + ")(-shown|-user-\\d+)?",
            "(throughput|objective|outage|age|delivered|limit-use|feasible|fairness|energy|share|gap)(-by-distance)?(-\\d+)?");
    private static final Pattern NAMES = Pattern.compile(
            "report\\.html|results\\.csv|comparison\\.json|manifest\\.json|(verdict|runs|users|means|failures)\\.tex|("
                    + CHARTS + ")\\.(svg|csv|pdf)");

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

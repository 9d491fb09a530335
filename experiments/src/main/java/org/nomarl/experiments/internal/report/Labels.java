package org.nomarl.experiments.internal.report;

import java.util.List;
import java.util.Map;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Names;
import org.nomarl.experiments.internal.Method;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.models.Score;

/** Axis labels and looks that stay the same from chart to chart. */
final class Labels {
    static final String THROUGHPUT = "throughput (packets per episode)";
    static final String OUTAGE = "outage probability";
    static final String LIMIT_USE = "worst outage ÷ its limit";
    static final String MULTIPLIER = "λ (packets per unit of outage)";
    private static final List<String> LOOKS = List.of(
            Method.OPTIMAL,
            "q-learning",
            "dqn",
            "bisection",
            "order-1>2",
            "order-2>1",
            "oma",
            "random",
            "heuristic",
            "fqi",
            "cql",
            "ppo",
            Method.NO_REPORTS,
            Method.LINK_ADAPTATION);
    private static final Map<String, String> STAND_INS = Map.of(
            Method.INDEPENDENT_PLAN,
            Method.OPTIMAL,
            "subgradient",
            "bisection",
            "order-ascending",
            "order-1>2",
            "order-descending",
            "order-2>1");

    private Labels() {}

    static int look(String method) {
        return LOOKS.indexOf(STAND_INS.getOrDefault(method, method));
    }

    /** One limit is shown as a probability, and several by the one that is used most. */
    static Axis outageAxis(Problem problem) {
        return Axis.log(problem.limitCount() == 1 ? OUTAGE : LIMIT_USE);
    }

    static double outage(Score score, Problem problem) {
        return problem.limitCount() == 1 ? score.outage()[0] : score.worstLimitUse(problem);
    }

    static double limit(Problem problem) {
        return problem.limitCount() == 1 ? problem.maxOutages()[0] : 1;
    }

    static String user(Problem problem, int user) {
        String name = problem.users().get(user).name();
        return "user " + (user + 1) + (name.isEmpty() ? "" : " (" + Names.shorten(name) + ")");
    }
}

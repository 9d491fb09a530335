package org.nomarl.models.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.Score;

/**
 * Detects payloads that a policy drops on purpose, and restricts a search to policies that drop none. The optimum uses
 * all of an outage limit: where the channel loses less than the limit allows, it leaves some payloads unsent.
 */
public final class Dropping {
    /** How every {@link #warning} begins. */
    public static final String WARNING = "the policy drops payloads on purpose";

    /** A user counts as dropped once its unserved probability exceeds this fraction of its outage limit. */
    private static final double TOLERATED_SHARE = 0.1;

    private static final int LISTED_USERS = 4;

    private Dropping() {}

    /** The reliable users who are left unserved more often than is tolerated. */
    public static List<UserProcess> dropped(Problem problem, Score score) {
        return droppedBeyond(problem, score, new double[problem.limitCount()]);
    }

    /** As {@link #dropped}, but excusing the fraction of each user's payloads that no policy can deliver. */
    public static List<UserProcess> droppedBeyond(Problem problem, Score score, double[] hopeless) {
        double[] limits = problem.maxOutages();
        return problem.processes().stream()
                .filter(process -> process.index() < score.unserved().length
                        && limits[process.index()] < 1
                        && score.unserved()[process.index()]
                                > hopeless[process.index()] + TOLERATED_SHARE * limits[process.index()])
                .toList();
    }

    /**
     * The candidates that drop nothing on purpose. Payloads that even the candidate with the least dropping leaves
     * unserved count as hopeless, as when every report shows a deep fade. {@link LastAttempt} still sends those.
     */
    public static <T> List<T> admitted(Problem problem, List<T> candidates, Function<T, Score> scores) {
        double[] hopeless = candidates.stream()
                .map(scores)
                .min(Comparator.comparingDouble(score -> worstUse(problem, score)))
                .map(Score::unserved)
                .orElseThrow();
        return candidates.stream()
                .filter(candidate -> droppedBeyond(problem, scores.apply(candidate), hopeless)
                        .isEmpty())
                .toList();
    }

    /** The largest ratio of an unserved share to its user's outage limit. */
    private static double worstUse(Problem problem, Score score) {
        double[] limits = problem.maxOutages();
        return IntStream.range(0, limits.length)
                .mapToDouble(at -> score.unserved()[at] / (limits[at] + Double.MIN_NORMAL))
                .max()
                .orElse(0);
    }

    /** The {@link #dropped} users whose unserved probability is also a material part of their outage. */
    public static List<UserProcess> materiallyDropped(Problem problem, Score score) {
        return dropped(problem, score).stream()
                .filter(process ->
                        score.unserved()[process.index()] > TOLERATED_SHARE * score.outage()[process.index()])
                .toList();
    }

    /** A one-line warning about the {@link #materiallyDropped} users, if there are any. */
    public static Optional<String> warning(Problem problem, Score score) {
        List<UserProcess> dropped = materiallyDropped(problem, score);
        return dropped.stream()
                .max(Comparator.comparingDouble(process -> score.unserved()[process.index()]))
                .map(worst -> WARNING + (dropped.size() == 1 ? "" : ", those of " + users(dropped))
                        + ": user " + (worst.user() + 1) + " is sent nothing at all "
                        + (worst.evolves() ? "for " : "in ")
                        + Numbers.brief(100 * score.unserved()[worst.index()])
                        + (worst.evolves() ? "% of its messages" : "% of the episodes") + ", which is "
                        + Numbers.percent(Math.min(1, score.unserved()[worst.index()] / score.outage()[worst.index()]))
                        + " of its outage; solve or train with --no-dropping to stop that");
    }

    private static String users(List<UserProcess> processes) {
        return processes.size() > LISTED_USERS
                ? processes.size() + " users"
                : processes.stream()
                        .map(process -> String.valueOf(process.user() + 1))
                        .collect(Collectors.joining(", ", "users ", ""));
    }
}

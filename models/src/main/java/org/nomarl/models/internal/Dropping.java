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
 * Dropping on purpose. An outage limit is an allowance, and the optimum spends all of it: where the channel loses less, it leaves
 * some payloads unsent. This class tells where a policy does that, and restricts a search to policies that do not.
 */
public final class Dropping {
    /** How every {@link #warning} begins. */
    public static final String WARNING = "the policy drops payloads on purpose";

    /** The share of its outage limit up to which a user's unserved share does not count as dropping. */
    private static final double TOLERATED_SHARE = 0.1;

    private static final int LISTED_USERS = 4;

    private Dropping() {}

    /** The reliable users who are left unserved more often than is tolerated. */
    public static List<UserProcess> dropped(Problem problem, Score score) {
        return droppedBeyond(problem, score, new double[problem.processes().size()]);
    }

    /** The same, not counting a share of each user's payloads that no policy has a hope of delivering. */
    public static List<UserProcess> droppedBeyond(Problem problem, Score score, double[] hopeless) {
        double[] limits = problem.maxOutages();
        return problem.processes().stream()
                .filter(process -> process.index() < score.unserved().length
                        && score.unserved()[process.index()]
                                > hopeless[process.index()] + TOLERATED_SHARE * limits[process.index()])
                .toList();
    }

    /**
     * The candidates that drop nothing on purpose. What even the most dutiful one leaves unserved is taken to be hopeless, as when
     * every report shows a deep fade. {@link LastAttempt} then sends those payloads all the same.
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

    /** The users for whom dropping is also a material part of the outage. */
    public static List<UserProcess> materiallyDropped(Problem problem, Score score) {
        return dropped(problem, score).stream()
                .filter(process ->
                        score.unserved()[process.index()] > TOLERATED_SHARE * score.outage()[process.index()])
                .toList();
    }

    /** One line on those users, if there are any. */
    public static Optional<String> warning(Problem problem, Score score) {
        List<UserProcess> dropped = materiallyDropped(problem, score);
        return dropped.stream()
                .max(Comparator.comparingDouble(process -> score.unserved()[process.index()]))
                .map(worst -> WARNING + (dropped.size() == 1 ? "" : ", those of " + users(dropped))
                        + ": user " + (worst.user() + 1) + " is sent nothing at all in "
                        + Numbers.brief(100 * score.unserved()[worst.index()])
                        + "% of the episodes, which is "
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

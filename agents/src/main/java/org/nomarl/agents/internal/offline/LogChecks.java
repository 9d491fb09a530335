package org.nomarl.agents.internal.offline;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.log.LoggedSlot;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.cells.UserGrid;

/** Looks in a log for signs that what its bounds assume is false. */
final class LogChecks {
    private static final int LEAST_TRIES = 10;
    private static final double CLEAR_RANK_ERRORS = 4;

    /** The misses of one transmission in one place. */
    private record Key(int action, int position, int place, int next) {}

    private final Problem problem;
    private final ActionTable actions;
    private final UserGrid cells;
    private final List<List<LoggedSlot>> runs;
    private final IntPredicate late;
    private final Map<Key, double[]> records = new HashMap<>();

    /** Slots of a user who is reported {@code late} are compared within the place that follows them, too. */
    LogChecks(UserGrid cells, List<List<LoggedSlot>> runs, IntPredicate late) {
        this.cells = cells;
        this.runs = runs;
        this.late = late;
        problem = cells.problem();
        actions = problem.actions();
        for (List<LoggedSlot> run : runs) {
            for (int at = 0; at < run.size(); at++) {
                for (int position = 0; position < actions.superposedUsers(); position++) {
                    double miss = miss(run.get(at), position);
                    key(run, at, position).ifPresent(key -> {
                        double[] record = records.computeIfAbsent(key, unused -> new double[2]);
                        record[0]++;
                        record[1] += miss;
                    });
                }
            }
        }
    }

    private double miss(LoggedSlot slot, int position) {
        return (double) (1 - (slot.acks() >>> actions.user(slot.action(), position) & 1));
    }

    private int place(LoggedSlot slot, int user) {
        return slot.features().isEmpty() ? 0 : cells.place(slot.showing(new State(1)), user);
    }

    private Optional<Key> key(List<LoggedSlot> run, int at, int position) {
        LoggedSlot slot = run.get(at);
        int user = actions.user(slot.action(), position);
        if (!slot.blind() || actions.rate(slot.action(), position) == 0 || (late.test(user) && at + 1 == run.size())) {
            return Optional.empty();
        }
        return Optional.of(new Key(
                slot.action(), position, place(slot, user), late.test(user) ? place(run.get(at + 1), user) : 0));
    }

    /** How far the user's miss was from its transmission's record, and the variance of that; zeros if there is none. */
    private double[] surprise(List<LoggedSlot> run, int at, int user) {
        for (int position = 0; position < actions.superposedUsers(); position++) {
            double[] record = actions.user(run.get(at).action(), position) == user
                    ? key(run, at, position).map(records::get).orElse(null)
                    : null;
            if (record != null && record[0] >= LEAST_TRIES) {
                double rate = record[1] / record[0];
                return new double[] {miss(run.get(at), position) - rate, rate * (1 - rate)};
            }
        }
        return new double[2];
    }

    /** Present if a slot tells of the next one in a way that the logged reports do not account for. */
    Optional<String> memory() {
        String users = IntStream.range(0, problem.users().size())
                .filter(this::remembers)
                .mapToObj(user -> "user " + (user + 1))
                .collect(Collectors.joining(", "));
        return users.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "the log's slots are correlated within episodes (" + users + ")"
                                + (problem.features().isEmpty() ? "" : ", beyond what its reports explain")
                                + ", as in slow fading; estimates and bounds from it assume that they are not, so the true outage can be far higher");
    }

    private boolean remembers(int user) {
        SummaryStatistics[] before = Stream.generate(SummaryStatistics::new)
                .limit(cells.places(user))
                .toArray(SummaryStatistics[]::new);
        SummaryStatistics[] after = Stream.generate(SummaryStatistics::new)
                .limit(cells.places(user))
                .toArray(SummaryStatistics[]::new);
        boolean placed = cells.places(user) > 1;
        for (List<LoggedSlot> run : runs) {
            for (int at = 1; placed && at + 1 < run.size(); at++) {
                before[place(run.get(at), user)].addValue(place(run.get(at - 1), user));
                after[place(run.get(at), user)].addValue(place(run.get(at + 1), user));
            }
        }
        Association misses = new Association();
        Association reports = new Association();
        for (List<LoggedSlot> run : runs) {
            double[] last = surprise(run, 0, user);
            for (int at = 1; at < run.size(); at++) {
                double[] now = surprise(run, at, user);
                misses.add(last[0] * now[0], last[1] * now[1]);
                last = now;
                if (placed && at + 1 < run.size()) {
                    int place = place(run.get(at), user);
                    reports.add(
                            (place(run.get(at - 1), user) - before[place].getMean())
                                    * (place(run.get(at + 1), user) - after[place].getMean()),
                            before[place].getVariance() * after[place].getVariance());
                }
            }
        }
        return misses.isClear() || reports.isClear();
    }

    /** Users fade independently, so if they succeed together more than that explains, the scheduler picked its moments. */
    static Optional<String> jointSuccess(Problem problem, Map<List<Integer>, double[]> patternsByStratum) {
        int width = problem.actions().superposedUsers();
        double excess = 0;
        double variance = 0;
        for (double[] counts : patternsByStratum.values()) {
            double tries = StatUtils.sum(counts);
            for (int pair = 0; tries > 1 && pair < width * width; pair++) {
                int first = pair / width;
                int second = pair % width;
                if (first < second) {
                    double firstMisses = AckCounts.missed(counts, first);
                    double secondMisses = AckCounts.missed(counts, second);
                    excess += IntStream.range(0, counts.length)
                                    .filter(pattern -> (pattern & (1 << first | 1 << second)) == 0)
                                    .mapToDouble(pattern -> counts[pattern])
                                    .sum()
                            - firstMisses * secondMisses / tries;
                    variance += firstMisses
                            * (tries - firstMisses)
                            * secondMisses
                            * (tries - secondMisses)
                            / (tries * tries * (tries - 1));
                }
            }
        }
        return Math.abs(excess) > 4.5 * Math.sqrt(variance) + 3
                ? Optional.of(
                        "users in one slot do not succeed independently of each other, as when the scheduler saw the channel; the log's success rates are then too good, so mark the rows that were chosen blind in a 'blind' column")
                : Optional.empty();
    }

    /** By ranks, so that a good policy's few favourite actions do not count for much. */
    static Optional<String> frequencyFollowsSuccess(AckCounts counts) {
        ActionTable actions = counts.actions();
        int[] sent = IntStream.range(0, actions.size())
                .filter(action -> AckPatterns.full(actions, action) != 0 && counts.tries(0, action) > 0)
                .toArray();
        double[] tries = Arrays.stream(sent)
                .mapToDouble(action -> counts.tries(0, action))
                .toArray();
        double[] successes = Arrays.stream(sent)
                .mapToDouble(action -> counts.count(0, action, -1L) / counts.tries(0, action))
                .toArray();
        if (sent.length < LEAST_TRIES) {
            return Optional.empty();
        }
        double mean = StatUtils.mean(tries);
        boolean neverMissed =
                StatUtils.min(successes) == 1 && mean >= LEAST_TRIES && StatUtils.variance(tries) > 10 * mean;
        double agreement =
                new org.apache.commons.math3.stat.correlation.SpearmansCorrelation().correlation(tries, successes);
        return neverMissed || agreement * Math.sqrt(sent.length - 1.0) > CLEAR_RANK_ERRORS
                ? Optional.of(
                        (neverMissed
                                        ? "many actions were played, some far more than others, and none ever failed"
                                        : "actions were played more often the more they succeeded")
                                + ", as when the scheduler saw the channel; if it did, the true outage can be far higher, so mark the rows that were chosen blind in a 'blind' column")
                : Optional.empty();
    }
}

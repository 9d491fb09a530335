package org.nomarl.agents.internal.offline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.agents.internal.modelbased.Independence;
import org.nomarl.agents.internal.modelbased.ZTest;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.log.LoggedSlot;

/** Tests a log for signs that the assumptions behind its bounds are false. */
final class LogChecks {
    private static final int LEAST_TRIES = 10;
    private static final int LISTED_USERS = 4;

    /** With this many runs of three undelayed reports, the reports alone suffice to check for memory. */
    private static final int TELLING_REPORTS = 2000;

    private enum Memory {
        FOUND,
        FAINT,
        /** Successive reports are correlated, and their report levels are too coarse to capture all that memory. */
        BEHIND_LEVELS,
        NOT_FOUND,
        UNCHECKED
    }

    /** Identifies the count of one service in one joint context. */
    private record Key(int user, int service, int context, int next, boolean blind) {}

    /** The users that a slot served, as bits, and for each of them in turn its key's tries and misses, if it has a key. */
    private record Served(long users, double[][] records) {}

    private static final double[] NO_SURPRISE = new double[3];

    private final Problem problem;
    private final List<Memory> memories;

    /** By user, the {@link Persistence#plausibleStaying memory} not ruled out; 0 if disproved or untestable. */
    private final double[] staying;

    private final AckCounts counts;
    private final List<List<LoggedSlot>> runs;
    /** By run and slot. Every user's test reads every slot, so each slot's action is built only once. */
    private final List<Served[]> served = new ArrayList<>();

    LogChecks(AckCounts counts, List<List<LoggedSlot>> runs) {
        this.counts = counts;
        this.runs = runs;
        problem = counts.problem();
        Map<Key, double[]> records = new HashMap<>();
        for (List<LoggedSlot> run : runs) {
            served.add(IntStream.range(0, run.size())
                    .mapToObj(at -> count(run, at, records))
                    .toArray(Served[]::new));
        }
        staying = new double[problem.users().size()];
        memories = IntStream.range(0, problem.users().size())
                .parallel()
                .mapToObj(this::memoryOf)
                .toList();
    }

    private Served count(List<LoggedSlot> run, int at, Map<Key, double[]> records) {
        JointAction action = run.get(at).played(problem);
        Served slot = new Served(action.served(), new double[action.signals().size()][]);
        for (Signal signal : action.signals()) {
            key(run, at, signal).ifPresent(key -> {
                double[] record = records.computeIfAbsent(key, unused -> new double[2]);
                record[0]++;
                record[1] += miss(run.get(at), signal.user());
                slot.records()[rank(slot, signal.user())] = record;
            });
        }
        return slot;
    }

    private static int rank(Served slot, int user) {
        return Long.bitCount(slot.users() & ((1L << user) - 1));
    }

    private static double miss(LoggedSlot slot, int user) {
        return (slot.acks() >>> user & 1) == 0 ? 1 : 0;
    }

    private int context(LoggedSlot slot, int user) {
        return slot.features().isEmpty() ? 0 : counts.contexts().of(slot.showing(new State(1)), user);
    }

    private int contexts(LoggedSlot slot, Signal signal) {
        return counts.contexts().joint(counts.contexts().bearingOn(signal), user -> context(slot, user));
    }

    /** Returns the signal's key, which for late reports includes the next context, and is empty if that is unknown. */
    private Optional<Key> key(List<LoggedSlot> run, int at, Signal signal) {
        boolean late = counts.isReportedLate(signal.user());
        return late && at + 1 == run.size()
                ? Optional.empty()
                : Optional.of(new Key(
                        signal.user(),
                        counts.contexts().service(signal),
                        contexts(run.get(at), signal),
                        late ? contexts(run.get(at + 1), signal) : 0,
                        run.get(at).blind()));
    }

    /** Returns {residual, variance, miss rate} for the user's signal, or zeros if its count has too few tries. */
    private static double[] surprise(LoggedSlot logged, Served slot, int user) {
        double[] record = (slot.users() >>> user & 1) == 0 ? null : slot.records()[rank(slot, user)];
        if (record == null || record[0] < LEAST_TRIES) {
            return NO_SURPRISE;
        }
        double rate = record[1] / record[0];
        return new double[] {miss(logged, user) - rate, rate * (1 - rate), rate};
    }

    /** Returns a warning if successive slots are correlated beyond what the logged reports explain. */
    Optional<String> memory() {
        String users = usersWith(Memory.FOUND);
        return users.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "the log's slots are correlated within episodes (" + users + ")"
                                + (problem.features().isEmpty() ? "" : ", beyond what its reports explain")
                                + ", as in slow fading; estimates and bounds from it assume that they are not, so the true outage can be far higher");
    }

    double[] plausibleStaying() {
        return staying.clone();
    }

    /** Returns a warning if memory is faint, hidden by report levels, or impossible to check in this log. */
    Optional<String> unchecked() {
        if (memories.contains(Memory.FAINT)) {
            return Optional.of("the log's slots seem correlated within episodes (" + usersWith(Memory.FAINT)
                    + "), though too faintly to be sure; with memory, the true outage can be far higher");
        }
        if (memories.contains(Memory.BEHIND_LEVELS)) {
            return Optional.of("the log's reports show fading with memory (" + usersWith(Memory.BEHIND_LEVELS)
                    + "), and report levels hide a part of it; the true outage can be far higher");
        }
        return Optional.of(usersWith(Memory.UNCHECKED))
                .filter(users -> !users.isEmpty())
                .map(
                        users -> "whether fading has memory is unchecked for " + users
                                + ": too few blind slots follow another in which the outcome was in doubt; with memory, the true outage can be far higher");
    }

    private String usersWith(Memory found) {
        List<String> users = IntStream.range(0, memories.size())
                .filter(user -> memories.get(user) == found)
                .mapToObj(user -> "user " + (user + 1))
                .toList();
        return users.size() > LISTED_USERS ? users.size() + " users" : String.join(", ", users);
    }

    /** Tests for memory. Without it, a slot chosen without channel knowledge is independent of the one before. */
    private Memory memoryOf(int user) {
        SummaryStatistics[] before = Stream.generate(SummaryStatistics::new)
                .limit(counts.contexts().count(user))
                .toArray(SummaryStatistics[]::new);
        SummaryStatistics[] after = Stream.generate(SummaryStatistics::new)
                .limit(counts.contexts().count(user))
                .toArray(SummaryStatistics[]::new);
        boolean shown = counts.contexts().count(user) > 1;
        for (List<LoggedSlot> run : runs) {
            for (int at = 1; shown && at + 1 < run.size(); at++) {
                before[context(run.get(at), user)].addValue(context(run.get(at - 1), user));
                after[context(run.get(at), user)].addValue(context(run.get(at + 1), user));
            }
        }
        Association misses = new Association();
        Persistence persistence = new Persistence();
        Association reports = new Association();
        SimpleRegression successiveReports = new SimpleRegression();
        for (int number = 0; number < runs.size(); number++) {
            List<LoggedSlot> run = runs.get(number);
            double[] last = surprise(run.get(0), served.get(number)[0], user);
            for (int at = 1; at < run.size(); at++) {
                double[] now = surprise(run.get(at), served.get(number)[at], user);
                if (run.get(at).blind()) {
                    misses.add(last[0] * now[0], last[1] * now[1]);
                    persistence.add(last[2], last[0] > 0, now[2], now[0] > 0);
                }
                last = now;
                if (shown && at + 1 < run.size()) {
                    int context = context(run.get(at), user);
                    successiveReports.addData(context(run.get(at - 1), user), context);
                    reports.add(
                            (context(run.get(at - 1), user) - before[context].getMean())
                                    * (context(run.get(at + 1), user) - after[context].getMean()),
                            before[context].getVariance() * after[context].getVariance());
                }
            }
        }
        boolean reported = reports.pairs() >= TELLING_REPORTS
                && problem.features().stream()
                        .anyMatch(feature ->
                                feature.user() == user && feature.meaning().delay() == 0);
        // Uncorrelated undelayed reports show a memoryless channel more sharply than misses can.
        boolean reportsPersist =
                ZTest.SINGLE.exceeds(successiveReports.getSlope(), Math.pow(successiveReports.getSlopeStdErr(), 2));
        boolean memoryless = reported && !reportsPersist;
        boolean onlyLevels = problem.features().stream()
                .filter(feature -> feature.user() == user)
                .allMatch(feature -> feature.meaning().isQuantised());
        staying[user] = !memoryless && (reported || persistence.couldShow()) ? persistence.plausibleStaying() : 0;
        return misses.isClear() || persistence.isClear() || reports.isClear()
                ? Memory.FOUND
                : persistence.isFaint(problem.users().size())
                        ? Memory.FAINT
                        : reportsPersist && onlyLevels && problem.processOfUser(user) >= 0
                                ? Memory.BEHIND_LEVELS
                                : reported
                                                || persistence.couldShow()
                                                || problem.slots() == 1
                                                || problem.processOfUser(user) < 0
                                        ? Memory.NOT_FOUND
                                        : Memory.UNCHECKED;
    }

    /** Warns if users' outcomes are correlated. They fade independently, so the scheduler then saw the channel. */
    static Optional<String> jointSuccess(Independence independence) {
        return independence.isRefuted(0)
                ? Optional.of(
                        "users in one slot do not succeed independently of each other, as when the scheduler saw the channel; the log's success rates are then too good, so mark the rows that were chosen blind in a 'blind' column")
                : Optional.empty();
    }

    /** Warns if actions that succeed more were played more. Ranks keep a few favourite actions from dominating. */
    static Optional<String> frequencyFollowsSuccess(AckCounts counts) {
        // With several subchannels, small transmissions both fit and succeed more often, so only full ones count.
        int served = counts.problem().subchannels() == 1
                ? 1
                : counts.problem().actions().superposedUsers();
        List<Transmission> sent = IntStream.range(0, counts.problem().actionCount())
                .mapToObj(counts.problem()::transmission)
                .filter(action -> action.signals().size() >= served && counts.tries(action.number()) > 0)
                .toList();
        double[] tries = sent.stream()
                .mapToDouble(action -> counts.tries(action.number()))
                .toArray();
        double[] successes = sent.stream()
                .mapToDouble(action -> counts.byPattern(action)[action.pattern(-1L)] / counts.tries(action.number()))
                .toArray();
        if (sent.size() < LEAST_TRIES) {
            return Optional.empty();
        }
        double mean = StatUtils.mean(tries);
        boolean neverMissed =
                StatUtils.min(successes) == 1 && mean >= LEAST_TRIES && StatUtils.variance(tries) > 10 * mean;
        double agreement = new SpearmansCorrelation().correlation(tries, successes);
        return neverMissed || ZTest.SINGLE.exceeds(agreement, 1 / (sent.size() - 1.0))
                ? Optional.of(
                        (neverMissed
                                        ? "many actions were played, some far more than others, and none ever failed"
                                        : "actions were played more often the more they succeeded")
                                + ", as when the scheduler saw the channel; if it did, the true outage can be far higher, so mark the rows that were chosen blind in a 'blind' column")
                : Optional.empty();
    }
}

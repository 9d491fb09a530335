package org.nomarl.agents.internal.shared;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.models.internal.play.Slot;

/**
 * All that a run or a log has heard, in a form that any state can replay. That rests on acknowledgements not depending on
 * the slots or packets left. Without features, every user has one context.
 */
public final class AckCounts {
    private static final int MOST_LOGGED_MOVES = 12_000;

    private final Problem problem;
    private final UserContexts contexts;
    private final PatternCounts patterns;
    private final List<UserCounts> users;
    private final FeatureTrails trails;

    /** By combination of all features' intervals; empty where there are too many to plan or score on. */
    private final double[] starts;

    private final List<Slot> loggedMoves = new ArrayList<>();

    public AckCounts(UserContexts contexts, boolean countsStarts) {
        this.contexts = contexts;
        problem = contexts.problem();
        patterns = new PatternCounts();
        users = IntStream.range(0, problem.users().size())
                .mapToObj(
                        user -> new UserCounts(contexts.serviceCount(user), contexts.count(user), contexts.memories()))
                .toList();
        trails = new FeatureTrails(problem);
        starts =
                new double[countsStarts && hasFeatures() ? (int) contexts.grid().size() : 0];
    }

    /** Counts that take no notice of features. */
    public static AckCounts withoutFeatures(Problem problem, History history) {
        return new AckCounts(new UserContexts(problem.withFeatures(List.of()), FeatureGrid.none(), history), true);
    }

    public Problem problem() {
        return problem;
    }

    public UserContexts contexts() {
        return contexts;
    }

    public History history() {
        return contexts.history();
    }

    public boolean hasFeatures() {
        return !problem.features().isEmpty();
    }

    /** Counts a slot that was played. */
    public void see(Slot slot) {
        add(slot.state(), slot.history(), slot.action(), slot.acks(), 1);
        if (hasFeatures()) {
            trails.add(slot.lane(), slot.state(), slot.next());
            addStart(slot.state(), slot.state().slotsLeft() == problem.slots() ? 1 : 0);
            addMove(slot.state(), slot.action().signals(), slot.acks(), slot.next());
        }
    }

    /** Counts a logged slot. What is shown is as likely in any slot as in the first, so each is a share of a start. */
    public void addLogged(State state, JointAction action, long acks) {
        add(state, 0, action, acks, 1);
        addStart(state, 1.0 / problem.slots());
    }

    /** Counts what followed a logged slot; its acknowledgements only if they are {@code trusted}. */
    public void addLoggedMove(State state, JointAction action, long acks, State next, boolean trusted) {
        addMove(state, trusted ? action.signals() : List.of(), acks, next);
        if (trusted && loggedMoves.size() < MOST_LOGGED_MOVES) {
            loggedMoves.add(Slot.of(problem, state, 0, action, acks, next.features(), 0));
        }
    }

    /** Counts so many like slots. The history may be {@link PatternCounts#UNKNOWN_HISTORY}. */
    public void add(State state, int history, JointAction action, long acks, double slots) {
        boolean remembered = contexts.memories() > 1 && history != PatternCounts.UNKNOWN_HISTORY;
        patterns.add(key(PatternCounts.UNKNOWN_HISTORY, action), action, acks, slots);
        if (remembered) {
            patterns.add(key(history, action), action, acks, slots);
        }
        for (int at = 0; at < action.signals().size(); at++) {
            Signal signal = action.signals().get(at);
            UserCounts own = users.get(signal.user());
            int context = contexts.of(state, signal.user());
            double misses = signal.isAcknowledged(acks) ? 0 : slots;
            own.byContext.add(contexts.service(signal), context, slots, misses);
            if (remembered) {
                own.bySituation.add(
                        contexts.service(signal), contexts.situation(context, history, signal.user()), slots, misses);
            }
        }
    }

    private void addStart(State state, double weight) {
        if (starts.length > 0 && weight > 0) {
            starts[contexts.grid().cell(state)] += weight;
        }
    }

    private void addMove(State state, List<Signal> heard, long acks, State next) {
        for (int user = 0; user < users.size(); user++) {
            int from = contexts.of(state, user);
            int to = contexts.of(next, user);
            users.get(user).moves[from][to]++;
            for (int at = 0; at < heard.size(); at++) {
                if (heard.get(at).user() == user) {
                    users.get(user)
                            .addMove(
                                    contexts.service(heard.get(at)),
                                    from,
                                    to,
                                    !heard.get(at).isAcknowledged(acks));
                }
            }
        }
    }

    private long key(int history, JointAction action) {
        return (contexts.memories() > 1 ? history + 1L : 0) * problem.actionCount() + action.number();
    }

    /** How often the action met each pattern after this history; not to be changed. */
    public double[] byPattern(int history, JointAction action) {
        return patterns.row(key(history, action), action);
    }

    public double[] byPattern(JointAction action) {
        return byPattern(PatternCounts.UNKNOWN_HISTORY, action);
    }

    public double tries(JointAction action) {
        return StatUtils.sum(byPattern(action));
    }

    public double misses(JointAction action, Signal signal) {
        return PatternCounts.missed(byPattern(action), signal.bit());
    }

    /** Some of a log's slots, with the features before and after them. */
    List<Slot> loggedMoves() {
        return loggedMoves;
    }

    public UserCounts of(int user) {
        return users.get(user);
    }

    FeatureTrails trails() {
        return trails;
    }

    double[] starts() {
        return starts;
    }

    /** Decides, once and for all, whose reports come late. */
    public void settle() {
        users.forEach(UserCounts::settle);
    }

    public void settleAs(AckCounts other) {
        for (int user = 0; user < users.size(); user++) {
            users.get(user).settleAs(other.users.get(user));
        }
    }

    /** Parts without memory taken together, for learners with this one. It is settled afresh. */
    public static AckCounts merged(List<AckCounts> parts, History history) {
        AckCounts first = parts.get(0);
        AckCounts all =
                new AckCounts(new UserContexts(first.problem, first.contexts.grid(), history), first.starts.length > 0);
        for (AckCounts part : parts) {
            all.patterns.addAll(part.patterns);
            for (int user = 0; user < all.users.size(); user++) {
                all.users.get(user).addAll(part.users.get(user));
            }
            all.trails.addAll(part.trails);
            Arrays.setAll(all.starts, at -> all.starts[at] + part.starts[at]);
            all.loggedMoves.addAll(part.loggedMoves);
        }
        all.settle();
        return all;
    }

    /** Without features, another log that these counts make as likely: a Bayesian bootstrap under Jeffreys' prior. */
    public AckCounts bootstrapped(UniformRandomProvider random) {
        AckCounts drawn = withoutFeatures(problem, History.none());
        Weighting drawing = Weighting.drawn(Weighting.PRIOR, 1, random);
        for (int number = 0; number < problem.actionCount(); number++) {
            JointAction action = problem.action(number);
            double[] weights = byPattern(action).clone();
            weights[0] += Weighting.PRIOR;
            weights[action.pattern(-1L)] += Weighting.PRIOR;
            Arrays.setAll(weights, pattern -> drawing.weight(weights[pattern]));
            double perWeight = tries(action) / StatUtils.sum(weights);
            for (int pattern = 0; pattern < weights.length; pattern++) {
                drawn.add(new State(0), 0, action, action.acks(pattern), perWeight * weights[pattern]);
            }
        }
        return drawn;
    }

    public void save(DataOutput out) throws IOException {
        patterns.save(out);
        for (UserCounts user : users) {
            user.save(out);
        }
        trails.save(out);
        Binary.write(out, starts);
    }

    public void restore(DataInput in) throws IOException {
        PatternCounts heard = new PatternCounts();
        heard.restore(in);
        restore(heard, in);
    }

    /** The same where the patterns, which come first, have been read. */
    public void restore(PatternCounts heard, DataInput in) throws IOException {
        patterns.addAll(heard);
        for (UserCounts user : users) {
            user.restore(in);
        }
        trails.restore(in);
        System.arraycopy(Binary.readDoubles(in), 0, starts, 0, starts.length);
    }
}

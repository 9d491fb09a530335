package org.nomarl.agents.internal.modelbased;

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
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.History;
import org.nomarl.models.internal.choice.UserContexts;
import org.nomarl.models.internal.play.Slot;

/**
 * Counts of the acknowledgements in a run or a log. Acknowledgements are assumed not to depend on the slots or packets
 * left, so the counts estimate the model for every state. Without features, each user has one context.
 */
public final class AckCounts {
    private static final int MOST_LOGGED_MOVES = 12_000;

    private final Problem problem;
    private final UserContexts contexts;
    private final PatternCounts patterns;

    /** Keyed by transmission and joint situation, before and after the slot. Only uplinks with features fill them. */
    private final PatternCounts bySituations;

    private final PatternCounts byNextSituations;
    private final Leaning leaning;
    private final List<UserCounts> users;
    private final FeatureTrails trails;

    /** The episodes that started in each cell of the feature grid; empty where the cells are too many to plan on. */
    private final double[] starts;

    private final List<Slot> loggedMoves;

    public AckCounts(UserContexts contexts, boolean countsStarts) {
        this.contexts = contexts;
        problem = contexts.problem();
        patterns = new PatternCounts();
        bySituations = new PatternCounts();
        byNextSituations = new PatternCounts();
        loggedMoves = new ArrayList<>();
        leaning = Leaning.NONE;
        users = IntStream.range(0, problem.users().size())
                .mapToObj(
                        user -> new UserCounts(contexts.serviceCount(user), contexts.count(user), contexts.memories()))
                .toList();
        trails = new FeatureTrails(problem);
        starts =
                new double[countsStarts && hasFeatures() ? (int) contexts.grid().size() : 0];
    }

    private AckCounts(AckCounts same, Leaning leaning) {
        this.leaning = leaning;
        problem = same.problem;
        contexts = same.contexts;
        patterns = same.patterns;
        bySituations = same.bySituations;
        byNextSituations = same.byNextSituations;
        users = same.users;
        trails = same.trails;
        starts = same.starts;
        loggedMoves = same.loggedMoves;
    }

    /** Returns a view of the same counts that a model reads with the given leaning. */
    public AckCounts leaning(Leaning side) {
        return new AckCounts(this, side);
    }

    Leaning leaning() {
        return leaning;
    }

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

    public void see(Slot slot) {
        add(slot.state(), slot.history(), slot.action(), slot.acks(), 1);
        if (hasFeatures()) {
            trails.add(slot.lane(), slot.state(), slot.next());
            addStart(slot.state(), slot.state().slotsLeft() == problem.slots() ? 1 : 0);
            addMove(slot.state(), slot.history(), slot.action().transmissions(), slot.acks(), slot.next());
        }
    }

    /** Counts a logged slot. Features are taken as stationary, so every slot is also a fraction of a start. */
    public void addLogged(State state, JointAction action, long acks) {
        add(state, 0, action, acks, 1);
        addStart(state, 1.0 / problem.slots());
    }

    /** Counts a logged change of context, and the slot's acknowledgements with it only if {@code trusted}. */
    public void addLoggedMove(State state, JointAction action, long acks, State next, boolean trusted) {
        addMove(state, 0, trusted ? action.transmissions() : List.of(), acks, next);
        if (trusted && loggedMoves.size() < MOST_LOGGED_MOVES) {
            loggedMoves.add(Slot.of(problem, state, 0, action, acks, Slot.NO_ARRIVALS, next.features(), 0));
        }
    }

    /** Keeps the features of a whole logged episode, so that other policies can be replayed along them. */
    public void addLoggedEpisode(List<State> shown) {
        for (int at = 0; at < shown.size(); at++) {
            trails.add(
                    0,
                    new State(shown.size() - at).withFeatures(shown.get(at).features()),
                    new State(shown.size() - at - 1)
                            .withFeatures(shown.get(Math.min(at + 1, shown.size() - 1))
                                    .features()));
        }
    }

    public int trailCount() {
        return trails.size();
    }

    /** Returns the tries of the signal's service, summed over all contexts. */
    public double serviceTries(Signal signal) {
        UserCounts own = users.get(signal.user());
        return IntStream.range(0, own.contexts)
                .mapToDouble(context -> own.byContext.tries(contexts.service(signal), context))
                .sum();
    }

    /** Counts {@code slots} identical slots. The history may be {@link PatternCounts#UNKNOWN_HISTORY}. */
    public void add(State state, int history, JointAction action, long acks, double slots) {
        for (int at = 0; at < action.transmissions().size(); at++) {
            add(state, history, action.transmissions().get(at), acks, slots);
        }
    }

    private void add(State state, int history, Transmission sent, long acks, double slots) {
        boolean remembered = contexts.memories() > 1 && history != PatternCounts.UNKNOWN_HISTORY;
        patterns.add(key(PatternCounts.UNKNOWN_HISTORY, sent), sent, acks, slots);
        if (remembered) {
            patterns.add(key(history, sent), sent, acks, slots);
        }
        addJointly(bySituations, state, history, sent, acks, slots);
        for (int at = 0; at < sent.signals().size(); at++) {
            Signal signal = sent.signals().get(at);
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

    private void addJointly(PatternCounts into, State state, int history, Transmission sent, long acks, double slots) {
        if (problem.isUplink() && hasFeatures()) {
            into.add(
                    jointKey(
                            sent,
                            contexts.joint(
                                    sent.served(), user -> contexts.situation(state, Math.max(0, history), user))),
                    sent,
                    acks,
                    slots);
        }
    }

    private long jointKey(Transmission sent, int situations) {
        return (long) situations * problem.actionCount() + sent.number();
    }

    private void addMove(State state, int history, List<Transmission> heard, long acks, State next) {
        for (int user = 0; user < users.size(); user++) {
            users.get(user).moves[contexts.of(state, user)][contexts.of(next, user)]++;
        }
        for (Transmission sent : heard) {
            addJointly(byNextSituations, next, history, sent, acks, 1);
            for (Signal signal : sent.signals()) {
                int user = signal.user();
                users.get(user)
                        .addMove(
                                contexts.service(signal),
                                contexts.of(state, user),
                                contexts.of(next, user),
                                !signal.isAcknowledged(acks));
            }
        }
    }

    /** On an uplink, reports come late for all users or for none. */
    public boolean isReportedLate(int user) {
        return problem.isUplink()
                ? users.stream().anyMatch(UserCounts::isReportedLate)
                : users.get(user).isReportedLate();
    }

    /** Returns an uplink transmission's counts by pattern in a joint situation. Callers must not change them. */
    double[] jointly(Transmission sent, int situations, boolean late) {
        return (late ? byNextSituations : bySituations).row(jointKey(sent, situations), sent);
    }

    private long key(int history, Transmission sent) {
        return (contexts.memories() > 1 ? history + 1L : 0) * problem.actionCount() + sent.number();
    }

    /** Returns the transmission's counts by pattern after this history. Callers must not change them. */
    public double[] byPattern(int history, Transmission sent) {
        return patterns.row(key(history, sent), sent);
    }

    public double[] byPattern(Transmission sent) {
        return byPattern(PatternCounts.UNKNOWN_HISTORY, sent);
    }

    public double tries(int transmission) {
        return StatUtils.sum(byPattern(problem.transmission(transmission)));
    }

    public double tries(Signal signal) {
        return StatUtils.sum(byPattern(problem.transmissionOf(signal)));
    }

    public double misses(Signal signal) {
        return signal.missedIn(byPattern(problem.transmissionOf(signal)));
    }

    /** Returns a log's first trusted slots, each with the features before and after it. */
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

    /** Decides from the counts so far which users' reports come late. */
    public void settle() {
        users.forEach(UserCounts::settle);
    }

    public void settleAs(AckCounts other) {
        for (int user = 0; user < users.size(); user++) {
            users.get(user).settleAs(other.users.get(user));
        }
    }

    /** Sums counts that were made without memory, for a learner with this history, and settles the sum. */
    public static AckCounts merged(List<AckCounts> parts, History history) {
        AckCounts first = parts.get(0);
        AckCounts all = new AckCounts(first.contexts.remembering(history), first.starts.length > 0);
        for (AckCounts part : parts) {
            all.patterns.addAll(part.patterns);
            if (history.slots() == 0) {
                all.bySituations.addAll(part.bySituations);
                all.byNextSituations.addAll(part.byNextSituations);
            }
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

    /** Resamples counts without features by the Bayesian bootstrap (Rubin, 1981), with Jeffreys' prior added. */
    public AckCounts bootstrapped(UniformRandomProvider random) {
        AckCounts drawn = withoutFeatures(problem, History.none());
        Weighting drawing = Weighting.drawn(Weighting.PRIOR, 1, random);
        for (int number = 0; number < problem.actionCount(); number++) {
            Transmission action = problem.transmission(number);
            double[] weights = byPattern(action).clone();
            weights[0] += Weighting.PRIOR;
            weights[action.pattern(-1L)] += Weighting.PRIOR;
            Arrays.setAll(weights, pattern -> drawing.weight(weights[pattern]));
            double perWeight = tries(number) / StatUtils.sum(weights);
            for (int pattern = 0; pattern < weights.length; pattern++) {
                drawn.add(new State(0), 0, action, action.acks(pattern), perWeight * weights[pattern]);
            }
        }
        return drawn;
    }

    public void save(DataOutput out) throws IOException {
        bySituations.save(out);
        byNextSituations.save(out);
        patterns.save(out);
        for (UserCounts user : users) {
            user.save(out);
        }
        trails.save(out);
        Binary.write(out, starts);
    }

    public void restore(DataInput in) throws IOException {
        bySituations.restore(in);
        byNextSituations.restore(in);
        PatternCounts heard = new PatternCounts();
        heard.restore(in);
        restore(heard, in);
    }

    /** Restores what follows the pattern counts in a checkpoint, once the caller has read those. */
    public void restore(PatternCounts heard, DataInput in) throws IOException {
        patterns.addAll(heard);
        for (UserCounts user : users) {
            user.restore(in);
        }
        trails.restore(in);
        System.arraycopy(Binary.readDoubles(in), 0, starts, 0, starts.length);
    }
}

package org.nomarl.agents.internal.modelbased;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.modelfree.Epsilon;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Policy;

/** How a learner that shares experience strays from its greedy policy, and how far that policy distrusts the counts. */
public record Exploration(double pessimism, boolean thompson, boolean focus, Epsilon epsilon) {
    /** With fewer outages than this to expect in a whole run, rare misses decide its result. */
    private static final double FEW_OUTAGES = 800;

    private static final double WELL_KNOWN_MISSES = 15;
    private static final double SAFER_PRICE = 3;

    /** Counts are redrawn as if there were this share of them, so that an action with early bad luck is tried again. */
    static final double WIDE_DRAW = 0.5;

    /** For a learner without settings of its own for this. */
    public static final Exploration USUAL = new Exploration(0.5, true, true, new Epsilon(0.3, 0.05));

    public static Exploration read(SettingsReader reader, boolean offline) {
        double pessimism = reader.number(
                "pessimism",
                reader.isTextbook() ? 0 : offline ? 1 : 0.5,
                0,
                100,
                "standard errors by which the greedy policy distrusts an action's record");
        if (offline) {
            return new Exploration(pessimism, false, false, new Epsilon(0, 0));
        }
        boolean thompson = reader.technique("thompson", "explore by acting on redrawn counts in each round");
        return new Exploration(
                pessimism,
                thompson,
                reader.technique("focus", "spend slots on the actions whose rare misses decide an outage"),
                Epsilon.read(reader, thompson ? 0.3 : 1, thompson ? 0.05 : 0.02));
    }

    /** The law that the greedy policy is made for. */
    EmpiricalModel cautious(AckCounts counts) {
        return new EmpiricalModel(counts, Weighting.cautious(pessimism));
    }

    /** The law that a round acts on, redrawn from this share of the counts. */
    EmpiricalModel exploring(AckCounts counts, double share, UniformRandomProvider random) {
        return thompson
                ? new EmpiricalModel(counts, Weighting.drawn(Weighting.PRIOR, share, random))
                : cautious(counts);
    }

    JointAction[] act(Policy behaviour, State[] states, int[] histories, Round round, LearnerInfo info) {
        State[] asked = new State[states.length];
        Arrays.setAll(asked, lane -> focus ? fitting(states[lane], info.problem()) : states[lane]);
        JointAction[] actions = behaviour.choose(info.problem(), asked, histories);
        Arrays.setAll(actions, lane -> epsilon.strays(round) ? info.anyAction(round.random()) : actions[lane]);
        return actions;
    }

    /** A slot teaches the same in any state, so a payload that can no longer fit is played as one that just does. */
    private static State fitting(State state, Problem problem) {
        State fitting = state;
        for (UserProcess process : problem.processes()) {
            if (!process.fits(state.of(process), state.slotsLeft())) {
                int[] backlog = fitting.backlogs();
                backlog[process.index()] = (int) process.capacity(state.slotsLeft());
                fitting = new State(state.slotsLeft(), backlog).withFeatures(state.features());
            }
        }
        return fitting;
    }

    /** With features, records are too many and too short to single out the doubtful ones. */
    boolean seeksRareMisses(LearnerInfo info) {
        Problem problem = info.problem();
        return focus
                && problem.features().isEmpty()
                && problem.limits().stream()
                        .anyMatch(limit ->
                                limit.profile().rare() && limit.bound() * info.steps() / problem.slots() < FEW_OUTAGES);
    }

    /**
     * The policy to play in a round, given the greedy one for any multipliers. Under a tight limit, an action whose misses
     * are already many has little left to teach, so the choice of a safer policy is tried in its place.
     */
    Policy behaviour(LearnerInfo info, AckCounts counts, double[] multipliers, Function<double[], Policy> greedy) {
        Policy usual = greedy.apply(multipliers);
        if (!seeksRareMisses(info)) {
            return usual;
        }
        Policy safer = greedy.apply(MathArrays.scale(SAFER_PRICE, multipliers));
        BitSet doubtful = new BitSet();
        for (int number : info.actions()) {
            JointAction action = info.problem().action(number);
            doubtful.set(
                    number,
                    action.signals().stream()
                            .anyMatch(signal -> signal.isReliable() && counts.misses(signal) < WELL_KNOWN_MISSES));
        }
        return (JointPolicy) (states, histories) -> {
            JointAction[] actions = usual.choose(info.problem(), states, histories);
            JointAction[] others = safer.choose(info.problem(), states, histories);
            Arrays.setAll(
                    actions,
                    lane -> Arrays.stream(actions[lane].numbers()).anyMatch(doubtful::get)
                            ? actions[lane]
                            : others[lane]);
            return actions;
        };
    }
}

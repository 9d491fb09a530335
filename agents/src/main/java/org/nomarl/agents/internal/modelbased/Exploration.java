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

/** How a model-based learner explores (ε-greedy; Thompson, 1933), and how pessimistic its greedy policy is. */
public record Exploration(double pessimism, boolean thompson, boolean focus, Epsilon epsilon) {
    /** If a limit allows fewer outages than this in a whole run, rare misses decide the run's result. */
    private static final double FEW_OUTAGES = 800;

    private static final double WELL_KNOWN_MISSES = 15;
    private static final double SAFER_PRICE = 3;

    /** Wide posterior samples use this share of the counts, so that an action with early bad luck is tried again. */
    static final double WIDE_DRAW = 0.5;

    /** The defaults, for a learner that has no exploration settings of its own. */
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

    /** Returns the pessimistic model that the greedy policy is computed for. */
    EmpiricalModel cautious(AckCounts counts) {
        return new EmpiricalModel(counts, Weighting.cautious(pessimism));
    }

    /** Returns the model that a round acts on: with Thompson sampling, a draw given this share of the counts. */
    EmpiricalModel exploring(AckCounts counts, double share, UniformRandomProvider random) {
        return thompson
                ? new EmpiricalModel(counts, Weighting.drawn(Weighting.PRIOR, share, random))
                : cautious(counts);
    }

    JointAction[] act(Policy behaviour, State[] states, int[] histories, Round round, LearnerInfo info) {
        State[] asked = new State[states.length];
        Arrays.setAll(asked, lane -> focus ? fitting(states[lane], info.problem()) : states[lane]);
        JointAction[] actions = behaviour.choose(info.problem(), asked, histories);
        Arrays.setAll(actions, lane -> epsilon.explores(round) ? info.anyAction(round.random()) : actions[lane]);
        return actions;
    }

    /** Cuts a backlog that can no longer fit to one that just does, since a slot teaches the same in any state. */
    private static State fitting(State state, Problem problem) {
        State fitting = state;
        for (UserProcess process : problem.processes()) {
            if (!process.fits(state.of(process), state.slotsLeft())) {
                int[] backlog = fitting.processStates();
                backlog[process.index()] = (int) process.capacity(state.slotsLeft());
                fitting = problem.state(state.slotsLeft(), backlog).withFeatures(state.features());
            }
        }
        return fitting;
    }

    /** Returns whether to target rare misses. With features, the counts are too thin to show which are in doubt. */
    boolean seeksRareMisses(LearnerInfo info) {
        Problem problem = info.problem();
        return focus
                && problem.features().isEmpty()
                && problem.limits().stream()
                        .anyMatch(limit ->
                                limit.profile().rare() && limit.bound() * info.steps() / problem.slots() < FEW_OUTAGES);
    }

    /**
     * Returns a round's behaviour policy, given the greedy policy as a function of the multipliers. Under a tight
     * limit, an action with many counted misses has little left to teach, so a safer policy's action replaces it.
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

package org.nomarl.agents.internal.modelbased;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.agents.internal.learner.Scales;
import org.nomarl.agents.internal.learner.SettingsReader;
import org.nomarl.agents.internal.modelfree.Objectives;
import org.nomarl.agents.internal.modelfree.QLearning;
import org.nomarl.agents.internal.modelfree.QLearningSettings;
import org.nomarl.env.JointAction;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.State;
import org.nomarl.models.Policy;
import org.nomarl.models.QTable;
import org.nomarl.models.internal.play.Slot;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.Prices;

/**
 * Model-based {@code q-learning}, and {@code fqi} on a log. Q-learning that replays every slot from every state ends at
 * the certainty-equivalence estimate (Sutton and Barto, 2018), so one backward pass computes that directly.
 */
public final class Planner implements Learner {
    private static final int LANES = 256;

    private final LearnerInfo info;
    private final AckCounts counts;
    private final Exploration exploration;
    private @Nullable BackwardPass cautious;
    private Policy behaviour = (state, history) -> 0;
    private Policy greedy = behaviour;
    private double latestValue;

    public Planner(LearnerInfo info, AckCounts counts, Exploration exploration) {
        QTable.checkFits(
                info.problem(),
                counts.hasFeatures() ? 1 : info.history().size(),
                counts.hasFeatures() || info.problem().subchannels() > 1 ? 1 : info.actions().length);
        this.info = info;
        this.counts = counts;
        this.exploration = exploration;
    }

    /** Returns a planner over joint states or, in the per-user form, a learner with a table per user. */
    public static Learner of(LearnerInfo info, AckCounts counts, Exploration exploration) {
        return info.perUser()
                ? new PerUserLearner(info, counts, exploration, null)
                : new Planner(info, counts, exploration);
    }

    /** Reads the settings. Without relabelling, the learner is Q-learning on the exploration phase's actions. */
    public static BiFunction<LearnerInfo, AckCounts, Learner> read(SettingsReader reader) {
        boolean relabel = reader.technique(
                "relabel", "replay every slot from every state; if off, update only the state visited");
        double learningRate = reader.number(
                "learningRate", QLearningSettings.TEXTBOOK_RATE, 1e-9, 1, "the least step size without relabelling");
        int bins = Scales.readBins(reader);
        Exploration exploration = Exploration.read(reader, false);
        reader.idleIf(relabel, "it applies only with relabel=false", "learningRate");
        reader.idleIf(!relabel, "it needs relabel", "pessimism", "focus");
        return (info, counts) -> relabel || info.perUser()
                ? of(info, counts, exploration)
                : new QLearning(
                        info,
                        new QLearningSettings(
                                0, 0, false, false, learningRate, bins, Objectives.TEXTBOOK, exploration.epsilon()));
    }

    @Override
    public int parallelEpisodes() {
        return LANES;
    }

    @Override
    public void beginRound(Round round) {
        cautious = null;
        BackwardPass pass = passOver(exploration.exploring(
                counts, exploration.seeksRareMisses(info) ? Exploration.WIDE_DRAW : 1, round.random()));
        behaviour = exploration.behaviour(
                info, counts, round.prices().multipliers(), multipliers -> best(pass, multipliers));
    }

    @Override
    public JointAction[] act(State[] states, int[] histories, Round round) {
        return exploration.act(behaviour, states, histories, round, info);
    }

    /** Does nothing, because the run adds each slot to the counts. */
    @Override
    public void observe(Slot slot) {}

    /** Recomputes the greedy policy. The loss is the squared change in Lagrangian value since the last pass. */
    @Override
    public double learn(Round round) {
        double before = latestValue;
        if (cautious == null) {
            cautious = passOver(exploration.cautious(counts));
        }
        greedy = best(cautious, round.prices().multipliers());
        return (latestValue - before) * (latestValue - before);
    }

    private BackwardPass passOver(EmpiricalModel model) {
        return new BackwardPass(model.model(), info.actions());
    }

    private Policy best(BackwardPass pass, double[] multipliers) {
        BackwardPass.Greedy solved =
                pass.plan(Prices.of(multipliers), counts.contexts().grid());
        latestValue = new Lagrangian(multipliers)
                .of(solved.score().objective(), solved.score().costs());
        return solved.policy();
    }

    @Override
    public Policy greedyPolicy() {
        return greedy;
    }

    @Override
    public Optional<Policy> redrawnPolicy(double[] multipliers, UniformRandomProvider random) {
        return exploration.thompson() && !counts.hasFeatures()
                ? Optional.of(best(passOver(exploration.exploring(counts, Exploration.WIDE_DRAW, random)), multipliers))
                : Optional.empty();
    }

    /** Saves nothing, because each policy is recomputed from the counts, which the run saves. */
    @Override
    public void save(DataOutput out) {}

    @Override
    public void restore(DataInput in) {}
}

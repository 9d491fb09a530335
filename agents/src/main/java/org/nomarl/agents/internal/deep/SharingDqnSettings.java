package org.nomarl.agents.internal.deep;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.Agent;
import org.nomarl.agents.Round;
import org.nomarl.agents.internal.experience.AckShares;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.CellExperience;
import org.nomarl.agents.internal.experience.Exploration;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.env.InvalidInputException;
import org.nomarl.models.NetworkFactory;

/** The settings of DQN with shared experience and, offline, of conservative Q-learning. */
public record SharingDqnSettings(
        boolean relabel,
        boolean factored,
        boolean doubleQ,
        boolean duelling,
        boolean relativeErrors,
        boolean huber,
        NetworkShape shape,
        int batchSize,
        long updates,
        double learningRate,
        int targetInterval,
        int replaySize,
        double pessimism,
        double conservatism,
        Exploration exploration) {
    private static final long STEPS_PER_UPDATE = 50;
    private static final long STEPS_PER_UPDATE_WITH_FEATURES = 160;
    private static final double FINAL_RATE_SHARE = 0.3;

    /** The first round starts from nothing, so it gets this many rounds' updates. */
    private static final int WARM_UP = 4;

    /** Errors in values up to this many slots' packets count fully; in larger ones, relative to the value. */
    private static final double PRECISE_SLOTS = 4;

    private static final long FEWEST_UPDATES = 10_000;
    private static final long OFFLINE_UPDATES_PER_LIMIT = 8_000;

    public static SharingDqnSettings read(SettingsReader reader, boolean offline) {
        return new SharingDqnSettings(
                offline || reader.technique("relabel", "replay each slot from other states than its own"),
                reader.technique("factored", "score actions by what they deliver; if off, one output per action"),
                reader.technique("double", "the online network picks the next action and the target network values it"),
                reader.technique("duelling", "split action values into a state value and advantages"),
                reader.technique("relativeErrors", "weigh errors in large values less than errors in small ones"),
                reader.choice(
                                "loss",
                                List.of("squared", "huber"),
                                "squared or huber, which discounts the rare large penalty")
                        .equals("huber"),
                NetworkShape.read(
                        reader,
                        0,
                        0,
                        "units in each; 0 for 128, or 256 with more than two reliable users, and half that with features"),
                reader.integer("batchSize", 128, 1, 8192, "transitions per update"),
                reader.whole(
                        "updates",
                        0,
                        0,
                        1_000_000_000_000L,
                        offline
                                ? "gradient updates per fold; 0 for 8,000 per reliable user"
                                : "gradient updates; 0 for one per 50 steps, or per 80 to 160 with features, and at least 10,000"),
                reader.number("learningRate", 1e-3, 1e-9, 1e30, "Adam's highest step size"),
                reader.integer(
                        "targetInterval", 10, 1, 1_000_000, "updates between copies to the target network; 1 for none"),
                offline
                        ? 1
                        : reader.integer(
                                "replaySize",
                                50_000,
                                1,
                                10_000_000,
                                "the latest slots that are kept with their states"),
                AckShares.readPessimism(reader, offline),
                offline
                        ? reader.number(
                                "conservatism",
                                0.002,
                                0,
                                100,
                                "the weight of the penalty on valuing actions above the logged ones")
                        : 0,
                offline ? Exploration.NONE : Exploration.read(reader));
    }

    public Agent newAgent(Briefing briefing, @Nullable NetworkFactory own) {
        int units = briefing.problem().limitCount() > 2 ? 256 : 128;
        if (briefing.experience() instanceof CellExperience cells) {
            if (!factored || !duelling) {
                throw new InvalidInputException(
                        "with placements or reports, shared experience needs factored and duelling outputs; for one output per action, add --black-box");
            }
            return new CellDqn(briefing, cells, this, shape.architecture(2, units / 2, own));
        }
        return new SharingDqn(briefing, this, shape.architecture(1, units, own));
    }

    /** Makes a round's updates, each given its learning rate, and returns their mean loss. */
    double descend(Briefing briefing, Round round, DoubleUnaryOperator update) {
        long count = Math.max(1, totalUpdates(briefing) / (briefing.rounds() + WARM_UP - 1))
                * (round.index() == 0 ? WARM_UP : 1);
        double highestRate = learningRate * (1 - (1 - FINAL_RATE_SHARE) * round.progress());
        double loss = 0;
        for (long done = 0; done < count && Double.isFinite(loss); done++) {
            // The rate falls within each round, so that the round's candidate is taken from a network at rest.
            loss += update.applyAsDouble(highestRate * (1 - (double) done / count)) / count;
        }
        return loss;
    }

    /** Nearly lost states would drown out the rest. That weight does not depend on the target, so it adds no bias. */
    double weight(Briefing briefing, double error, double size) {
        return (huber ? 1 / Math.max(1, Math.abs(error)) : 1)
                / (relativeErrors
                        ? 1 + size / (PRECISE_SLOTS * briefing.scales().rewardUnit())
                        : 1);
    }

    public long totalUpdates(Briefing briefing) {
        if (updates > 0) {
            return updates;
        }
        return exploration.equals(Exploration.NONE)
                ? OFFLINE_UPDATES_PER_LIMIT * Math.max(1, briefing.problem().limitCount())
                : Math.max(
                        FEWEST_UPDATES,
                        briefing.steps()
                                / (briefing.problem().features().isEmpty()
                                        ? STEPS_PER_UPDATE
                                        : STEPS_PER_UPDATE_WITH_FEATURES
                                                / (briefing.problem().limitCount() > 1 ? 2 : 1)));
    }
}

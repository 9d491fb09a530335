package org.nomarl.agents.internal.tabular;

import org.nomarl.agents.Agent;
import org.nomarl.agents.internal.experience.AckShares;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.agents.internal.experience.CellExperience;
import org.nomarl.agents.internal.experience.Exploration;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.env.InvalidInputException;

/** The settings of tabular Q-learning with shared experience and, offline, of fitted Q-iteration. */
public record SharingQSettings(boolean relabel, double pessimism, double learningRate, Exploration exploration) {

    public static SharingQSettings read(SettingsReader reader, boolean offline) {
        double pessimism = AckShares.readPessimism(reader, offline);
        if (offline) {
            return new SharingQSettings(true, pessimism, 1, Exploration.NONE);
        }
        return new SharingQSettings(
                reader.technique(
                        "relabel", "replay every slot from every state; if off, update only the state visited"),
                pessimism,
                reader.number("learningRate", 0.05, 1e-9, 1, "the step size without relabelling"),
                Exploration.read(reader));
    }

    public Agent newAgent(Briefing briefing) {
        if (briefing.experience() instanceof CellExperience cells) {
            if (!relabel) {
                throw new InvalidInputException(
                        "with placements or reports, shared experience needs relabel; for Q-learning without it, add --black-box");
            }
            return new CellQLearning(briefing, cells, this);
        }
        return relabel ? new ReplayQLearning(briefing, this) : new SingleTableQLearning(briefing, this);
    }
}

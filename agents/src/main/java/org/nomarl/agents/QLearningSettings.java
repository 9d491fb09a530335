package org.nomarl.agents;

/** The settings of tabular Q-learning and, offline, of fitted Q-iteration. */
record QLearningSettings(boolean relabel, double pessimism, double learningRate, Exploration exploration) {

    static QLearningSettings read(SettingsReader reader, boolean offline) {
        double pessimism = readPessimism(reader, offline);
        if (offline) {
            return new QLearningSettings(true, pessimism, 1, Exploration.NONE);
        }
        return new QLearningSettings(
                reader.technique(
                        "relabel", "replay every slot from every state; if off, update only the state visited"),
                pessimism,
                reader.number("learningRate", 0.05, 1e-9, 1, "the step size without relabelling"),
                Exploration.read(reader));
    }

    static double readPessimism(SettingsReader reader, boolean offline) {
        return reader.number(
                "pessimism",
                reader.isTextbook() ? 0 : offline ? 1 : 0.5,
                0,
                100,
                "standard errors by which the greedy policy distrusts an action's record");
    }

    Agent newAgent() {
        return relabel ? new ReplayQLearning(this) : new OnlineQLearning(this);
    }
}

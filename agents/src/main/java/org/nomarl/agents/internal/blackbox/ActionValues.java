package org.nomarl.agents.internal.blackbox;

import org.nomarl.env.Lagrangian;

/** One observation's row of a Q-table. For each choice it holds the visits, and then each objective's value. */
final class ActionValues {
    /** What a row's choices are ranked by, and whether a ranking is kept for a while. */
    record Ranking(Lagrangian prices, double rewardUnit, double optimism, boolean cached) {}

    /** A cached ranking lasts until the visits have grown by this share, which keeps a step's cost flat. */
    private static final double PATIENCE = 0.04;

    private final double[] entries;
    private final int width;
    private int greedy;
    private int mostPromising;
    private double stepsUntilRanking;

    ActionValues(double[] entries, int objectives) {
        this.entries = entries;
        width = 1 + objectives;
    }

    int greedy() {
        return greedy;
    }

    int mostPromising() {
        return mostPromising;
    }

    double[] entries() {
        return entries;
    }

    double get(int choice, int objective) {
        return entries[choice * width + 1 + objective];
    }

    void add(int choice, int objective, double change) {
        entries[choice * width + 1 + objective] += change;
    }

    /** Returns the visits with this one. */
    double visit(int choice) {
        return ++entries[choice * width];
    }

    double lagrangian(int choice, Ranking ranking) {
        double value = get(choice, 0);
        for (int limit = 0; limit < width - 2; limit++) {
            value -= ranking.prices().charge(limit, get(choice, 1 + limit));
        }
        return value;
    }

    /** Ranks the row again if that is due. */
    void changed(int choice, Ranking ranking) {
        if (ranking.cached()
                ? --stepsUntilRanking <= 0
                : ranking.optimism() > 0
                        || choice == greedy
                        || lagrangian(choice, ranking) >= lagrangian(greedy, ranking)) {
            rank(ranking);
        }
    }

    /** Also starts the ranking afresh from the most visited choice, so that a resumed run ranks alike. */
    void fade(double kept) {
        greedy = 0;
        for (int start = 0; start < entries.length; start += width) {
            entries[start] *= kept;
            greedy = entries[start] > entries[greedy * width] ? start / width : greedy;
        }
    }

    /** Finds the choices with the highest upper and the highest lower confidence bound; without optimism, the highest value. */
    void rank(Ranking ranking) {
        double spread = ranking.rewardUnit();
        for (int limit = 0; limit < width - 2; limit++) {
            double cost = Math.min(1, get(greedy, 1 + limit));
            spread += ranking.prices().charge(limit, Math.sqrt(Math.max(0, cost * (1 - cost)))) / 2;
        }
        double highestUpper = Double.NEGATIVE_INFINITY;
        double highestLower = Double.NEGATIVE_INFINITY;
        for (int choice = 0; choice * width < entries.length; choice++) {
            double value = lagrangian(choice, ranking);
            double doubt = ranking.optimism() == 0
                    ? 0
                    : ranking.optimism() * spread / Math.sqrt(entries[choice * width] + 1e-12);
            if (value + doubt > highestUpper) {
                highestUpper = value + doubt;
                mostPromising = choice;
            }
            if (value - doubt > highestLower) {
                highestLower = value - doubt;
                greedy = choice;
            }
        }
        stepsUntilRanking = PATIENCE * entries[mostPromising * width];
    }
}

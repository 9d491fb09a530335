package org.nomarl.agents.internal.tabular;

import org.nomarl.env.Lagrangian;

/** One observation's row of a Q-table. Per action it holds the visits, the reward to come and each cost to come. */
final class ActionValues {
    /** What a row's actions are ranked by. */
    record Ranking(Lagrangian prices, double rewardUnit, double optimism) {}

    /** A row is ranked anew when an action's visits have grown by this share, which keeps a step's cost flat. */
    private static final double PATIENCE = 0.04;

    private final double[] entries;
    private final int width;
    private int greedy;
    private int mostPromising;
    private double stepsUntilRanking;

    ActionValues(int actions, int signals) {
        this(new double[actions * (1 + signals)], signals);
    }

    ActionValues(double[] entries, int signals) {
        this.entries = entries;
        width = 1 + signals;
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

    /** Signal 0 is the reward, and the others are the costs. */
    double ofGreedy(int signal) {
        return entries[greedy * width + 1 + signal];
    }

    /** Returns the temporal-difference error in the Lagrangian. */
    double moveTowards(int action, double[] target, double leastStep, Ranking ranking) {
        int start = action * width;
        double before = value(start, ranking.prices());
        double step = Math.max(leastStep, 1 / ++entries[start]);
        for (int signal = 0; signal < target.length; signal++) {
            entries[start + 1 + signal] += step * (target[signal] - entries[start + 1 + signal]);
        }
        if (--stepsUntilRanking <= 0) {
            rank(ranking);
        }
        return (value(start, ranking.prices()) - before) / step;
    }

    private double value(int start, Lagrangian prices) {
        double value = entries[start + 1];
        for (int limit = 0; limit < width - 2; limit++) {
            value -= prices.charge(limit, entries[start + 2 + limit]);
        }
        return value;
    }

    /** Also starts the ranking afresh from the most visited action, so that a resumed run ranks alike. */
    void fade(double kept) {
        greedy = 0;
        for (int start = 0; start < entries.length; start += width) {
            entries[start] *= kept;
            greedy = entries[start] > entries[greedy * width] ? start / width : greedy;
        }
    }

    /** Finds the actions with the highest upper and the highest lower confidence bound. */
    void rank(Ranking ranking) {
        double spread = ranking.rewardUnit();
        for (int limit = 0; limit < width - 2; limit++) {
            double cost = Math.min(1, ofGreedy(1 + limit));
            spread += ranking.prices().charge(limit, Math.sqrt(Math.max(0, cost * (1 - cost)))) / 2;
        }
        double highestUpper = Double.NEGATIVE_INFINITY;
        double highestLower = Double.NEGATIVE_INFINITY;
        for (int action = 0, start = 0; start < entries.length; action++, start += width) {
            double visits = entries[start];
            double value = value(start, ranking.prices());
            double doubt = ranking.optimism() * spread / Math.sqrt(visits + 1e-12);
            if (value + doubt > highestUpper) {
                highestUpper = value + doubt;
                mostPromising = action;
            }
            if (value - doubt > highestLower) {
                highestLower = value - doubt;
                greedy = action;
            }
        }
        stepsUntilRanking = PATIENCE * entries[mostPromising * width];
    }
}

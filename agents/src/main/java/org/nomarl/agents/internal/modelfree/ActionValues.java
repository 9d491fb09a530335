package org.nomarl.agents.internal.modelfree;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.internal.documents.Binary;

/** One observation's row of a Q-table. If actions are built in steps, each choice leads to the next step's row. */
final class ActionValues {
    /** The multipliers and the optimism by which a row's choices are ranked, and whether rankings are cached. */
    record Ranking(Lagrangian prices, double rewardUnit, double optimism, boolean cached) {}

    /** A cached ranking lasts until the visits grow by this fraction, which keeps the time per step constant. */
    private static final double PATIENCE = 0.04;

    /** Laid out as {@code [choice * width + column]}: column 0 holds the visits, and 1 + objective its value. */
    private final double[] entries;

    private final int width;
    private @Nullable ActionValues[] following = {};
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

    /** The row of the next step, if it was ever reached. */
    @Nullable
    ActionValues after(int choice) {
        return following.length == 0 ? null : following[choice];
    }

    void setAfter(int choice, ActionValues row) {
        following = following.length == 0 ? new ActionValues[entries.length / width] : following;
        following[choice] = row;
    }

    /** Visits this row and the rows of all later steps. */
    void forEach(Consumer<ActionValues> visitor) {
        visitor.accept(this);
        for (ActionValues row : following) {
            if (row != null) {
                row.forEach(visitor);
            }
        }
    }

    void write(DataOutput out, boolean stepwise) throws IOException {
        Binary.write(out, entries);
        for (int choice = 0; stepwise && choice * width < entries.length; choice++) {
            ActionValues row = after(choice);
            if (row == null) {
                Binary.write(out, new double[0]);
            } else {
                row.write(out, true);
            }
        }
    }

    /** Reads a row, or returns null for one that was never reached. */
    static @Nullable ActionValues read(DataInput in, int objectives, boolean stepwise) throws IOException {
        ActionValues row = new ActionValues(Binary.readDoubles(in), objectives);
        for (int choice = 0; stepwise && choice * row.width < row.entries.length; choice++) {
            ActionValues next = read(in, objectives, true);
            if (next != null) {
                row.setAfter(choice, next);
            }
        }
        return row.entries.length == 0 ? null : row;
    }

    double get(int choice, int objective) {
        return entries[choice * width + 1 + objective];
    }

    void add(int choice, int objective, double change) {
        entries[choice * width + 1 + objective] += change;
    }

    /** Counts a visit and returns the new count. */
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

    /** Discounts the visit counts, and resets the greedy choice to the most visited so a resumed run ranks alike. */
    void fade(double kept) {
        greedy = 0;
        for (int start = 0; start < entries.length; start += width) {
            entries[start] *= kept;
            greedy = entries[start] > entries[greedy * width] ? start / width : greedy;
        }
    }

    /** Finds the choices with the highest upper confidence bound (to explore) and lower bound (the greedy choice). */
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
            double bonus = ranking.optimism() == 0
                    ? 0
                    : ranking.optimism() * spread / Math.sqrt(entries[choice * width] + 1e-12);
            if (value + bonus > highestUpper) {
                highestUpper = value + bonus;
                mostPromising = choice;
            }
            if (value - bonus > highestLower) {
                highestLower = value - bonus;
                greedy = choice;
            }
        }
        stepsUntilRanking = PATIENCE * entries[mostPromising * width];
    }
}

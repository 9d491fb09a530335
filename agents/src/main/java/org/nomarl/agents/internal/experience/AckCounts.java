package org.nomarl.agents.internal.experience;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.internal.AckPatterns;

/**
 * How often each action has met each pattern of acknowledgements. Acknowledgements do not depend on slots or packets
 * left, so these counts are a lossless replay buffer for every state at once.
 */
public final class AckCounts {
    /** Stands for the totals over all histories. */
    public static final int POOLED = -1;

    private final ActionTable actions;
    private final boolean remembers;
    private final double[] unseen;
    private final LongObjectHashMap<double[]> rows = new LongObjectHashMap<>();

    public AckCounts(Problem problem, History history) {
        actions = problem.actions();
        remembers = history.slots() > 0;
        unseen = new double[1 << actions.superposedUsers()];
    }

    /** How often the action, after this history, was acknowledged by exactly these of the users it sent packets to. */
    public double count(int history, int action, long acks) {
        return row(history, action)[AckPatterns.of(actions, action, acks)];
    }

    /** How often the action was played after this history. */
    public double tries(int history, int action) {
        double tries = 0;
        for (double count : row(history, action)) {
            tries += count;
        }
        return tries;
    }

    public double misses(int action, int position) {
        return missed(row(POOLED, action), position);
    }

    /** The total weight of the patterns in which this position did not acknowledge. */
    public static double missed(double[] byPattern, int position) {
        double missed = 0;
        for (int pattern = 0; pattern < byPattern.length; pattern++) {
            missed += (pattern >> position & 1) == 0 ? byPattern[pattern] : 0;
        }
        return missed;
    }

    public ActionTable actions() {
        return actions;
    }

    public boolean remembers() {
        return remembers;
    }

    /** The counts by pattern; not to be changed. */
    public double[] row(int history, int action) {
        return rows.getOrDefault(key(history, action), unseen);
    }

    public long key(int history, int action) {
        return (remembers ? history + 1L : 0) * actions.size() + action;
    }

    public void add(int history, int action, long acks) {
        int pattern = AckPatterns.of(actions, action, acks);
        writableRow(key(POOLED, action))[pattern]++;
        if (remembers) {
            writableRow(key(history, action))[pattern]++;
        }
    }

    /** Adds to the totals what another record holds over all its histories. */
    public void addPooled(AckCounts other) {
        for (int action = 0; action < actions.size(); action++) {
            double[] theirs = other.row(POOLED, action);
            for (int pattern = 0; pattern < theirs.length; pattern++) {
                if (theirs[pattern] > 0) {
                    writableRow(key(POOLED, action))[pattern] += theirs[pattern];
                }
            }
        }
    }

    private double[] writableRow(long key) {
        double[] row = rows.get(key);
        if (row == null) {
            row = unseen.clone();
            rows.put(key, row);
        }
        return row;
    }

    public void save(DataOutput out) throws IOException {
        long[] keys = rows.keys().toArray();
        Arrays.sort(keys);
        out.writeInt(keys.length);
        for (long key : keys) {
            out.writeLong(key);
            Binary.write(out, rows.get(key));
        }
    }

    public void restore(DataInput in) throws IOException {
        rows.clear();
        for (int left = in.readInt(); left > 0; left--) {
            rows.put(in.readLong(), Binary.readDoubles(in));
        }
    }

    /** The totals of another log that these counts make as likely: a Bayesian bootstrap under Jeffreys' prior. */
    public AckCounts bootstrapped(Problem problem, UniformRandomProvider random) {
        AckCounts drawn = new AckCounts(problem, History.none());
        AckShares shares = AckShares.resampled(this, random);
        for (int action = 0; action < actions.size(); action++) {
            double tries = tries(POOLED, action);
            drawn.rows.put(
                    action,
                    Arrays.stream(shares.shares(POOLED, action))
                            .map(share -> share * tries)
                            .toArray());
        }
        return drawn;
    }
}

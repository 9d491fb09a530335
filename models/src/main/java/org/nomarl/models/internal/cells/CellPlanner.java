package org.nomarl.models.internal.cells;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.models.Score;

/**
 * Backward induction over backlogs and cells. One thread's workspace.
 *
 * <p>A row holds, for one backlog, a tensor of the throughput to come and one of each outage to come. Users move
 * independently, so a slot is taken one user at a time, and actions that agree on the first users share that work.
 */
public final class CellPlanner {
    /** Receives the best action for each joint cell of one state, in an array that is then used again. */
    public interface Choices {
        void set(int stateIndex, int[] actions);
    }

    /** Rows by backlog index, which are made when first needed. */
    private final class Rows {
        private final double[][] own = new double[states.layerSize()][];

        double[] at(int index) {
            if (own[index] == null) {
                own[index] = new double[signals * model.size()];
            }
            return own[index];
        }
    }

    private final CellModel model;
    private final Problem problem;
    private final StateSpace states;
    private final LiveBacklogs live;
    private final int signals;

    /** Those whose transmissions matter to the future, the reliable ones first. */
    private final int[] users;

    private final List<ActionGroup> groups;
    private final IdentityHashMap<double[], double[]> spreadMisses = new IdentityHashMap<>();
    private final Rows[] moved;
    private final Rows[] served;
    private final double[][] bestValues;
    private final int[][] bestActions;
    private final double[] scratch;
    private final double[] values;
    private Rows ahead;
    private Rows current;
    private int[][] indices = {};
    private int slotsLeft;
    private double rewardWeight;
    private double[] multipliers = {};

    public CellPlanner(CellModel model, int[] offered) {
        this.model = model;
        problem = model.problem();
        states = new StateSpace(problem);
        live = new LiveBacklogs(problem, states);
        signals = 1 + problem.limitCount();
        users = IntStream.concat(
                        IntStream.range(0, problem.limitCount()).map(problem::userOfLimit),
                        IntStream.range(0, problem.users().size())
                                .filter(user -> problem.limitOfUser(user) < 0
                                        && model.chain(user).isSteered()))
                .toArray();
        groups = ActionGroup.of(model, users, offered);
        moved = Stream.generate(Rows::new).limit(users.length).toArray(Rows[]::new);
        served = Stream.generate(Rows::new).limit(users.length).toArray(Rows[]::new);
        bestValues = new double[states.layerSize()][0];
        bestActions = new int[states.layerSize()][0];
        scratch = new double[signals * model.size()];
        values = new double[model.size()];
        ahead = new Rows();
        current = new Rows();
    }

    /** The number of actions that are best in some cell of a group that no other dominates. */
    public int usefulActionCount() {
        return (int) groups.stream()
                .flatMapToInt(group -> Arrays.stream(group.actions()).distinct())
                .count();
    }

    /** The score of the policy that maximises the weighted throughput less the priced outages. */
    public Score plan(double weight, double[] prices, @Nullable Choices choices) {
        rewardWeight = weight;
        multipliers = prices;
        for (int index : live.indices(1, 0)) {
            for (int signal = 0; signal < signals; signal++) {
                Arrays.fill(
                        ahead.at(index),
                        signal * model.size(),
                        (signal + 1) * model.size(),
                        signal > 0 && states.backlog(index, signal - 1) > 0 ? 1 : 0);
            }
        }
        for (slotsLeft = 1; slotsLeft <= problem.slots(); slotsLeft++) {
            planSlot();
            for (int index = 0; choices != null && index < states.layerSize(); index++) {
                choices.set((slotsLeft - 1) * states.layerSize() + index, bestActions[live.standIn(index, slotsLeft)]);
            }
        }
        double[] totals = new double[signals];
        double[] first = ahead.at(states.layerSize() - 1);
        for (int at = 0; at < first.length; at++) {
            totals[at / model.size()] += model.start()[at % model.size()] * first[at];
        }
        return new Score(
                totals[0],
                Arrays.stream(totals, 1, signals)
                        .map(outage -> Math.max(0, Math.min(1, outage)))
                        .toArray());
    }

    private void planSlot() {
        indices = IntStream.rangeClosed(0, users.length)
                .mapToObj(depth -> live.indices(slotsLeft, depth))
                .toArray(int[][]::new);
        for (int user = 0; user < problem.users().size(); user++) {
            Chain chain = model.chain(user);
            boolean movesWhenServed = chain.isSteered() || (chain.tells() && problem.limitOfUser(user) >= 0);
            for (int at = 0; !movesWhenServed && !chain.moves().stays() && at < indices[0].length; at++) {
                chain.moves().expect(ahead.at(indices[0][at]), scratch, model.stride(user));
                System.arraycopy(scratch, 0, ahead.at(indices[0][at]), 0, scratch.length);
            }
        }
        for (int index : indices[users.length]) {
            if (bestValues[index].length == 0) {
                bestValues[index] = new double[model.size()];
                bestActions[index] = new int[model.size()];
            }
            Arrays.fill(bestValues[index], Double.NEGATIVE_INFINITY);
        }
        descend(0, groups, ahead.own);
        Rows spare = ahead;
        ahead = current;
        current = spare;
    }

    /** The groups agree on the users before this depth, whose slot the rows already take in. */
    private void descend(int depth, List<ActionGroup> agreeing, double[][] rows) {
        if (depth == users.length) {
            for (int index : indices[depth]) {
                keepBetter(agreeing.get(0), rows[index], index);
            }
            return;
        }
        Chain chain = model.chain(users[depth]);
        Moves applied = null;
        double[][] after = new double[rows.length][];
        for (List<ActionGroup> branch : agreeing.stream()
                .collect(Collectors.groupingBy(
                        group -> group.sent().get(depth), LinkedHashMap::new, Collectors.toList()))
                .values()) {
            ActionGroup.Sent sent = branch.get(0).sent().get(depth);
            if (chain.tells() && !chain.moves(sent.kind()).equals(applied)) {
                applied = chain.moves(sent.kind());
                for (int index : indices[depth]) {
                    applied.expect(rows[index], moved[depth].at(index), model.stride(users[depth]));
                }
            }
            for (int index : indices[depth + 1]) {
                after[index] = serve(depth, sent, index, rows);
            }
            descend(depth + 1, branch, after);
        }
    }

    /** What follows a delivery, plus what a miss changes about that. */
    private double[] serve(int depth, ActionGroup.Sent sent, int index, double[][] rows) {
        int user = users[depth];
        Chain chain = model.chain(user);
        boolean reliable = depth < problem.limitCount();
        int missed = reliable ? live.after(index, depth, 0, slotsLeft - 1) : index;
        int delivered = reliable ? live.after(index, depth, sent.rate(), slotsLeft - 1) : index;
        double[] base = (chain.tells() ? moved[depth].own : rows)[delivered];
        if (missed == delivered) {
            return base;
        }
        double[] result = served[depth].at(index);
        double[] worse = rows[missed];
        double[] better = rows[delivered];
        if (chain.tells()) {
            for (int at = 0; at < scratch.length; at++) {
                scratch[at] = worse[at] - better[at];
            }
            System.arraycopy(base, 0, result, 0, result.length);
            chain.missedMoves().get(sent.kind()).addExpected(scratch, result, model.stride(user));
            return result;
        }
        double[] misses =
                spreadMisses.computeIfAbsent(chain.misses()[sent.kind()], byCell -> model.spread(user, byCell));
        for (int start = 0; start < result.length; start += misses.length) {
            for (int joint = 0; joint < misses.length; joint++) {
                result[start + joint] =
                        better[start + joint] + misses[joint] * (worse[start + joint] - better[start + joint]);
            }
        }
        return result;
    }

    private void keepBetter(ActionGroup group, double[] row, int index) {
        int size = model.size();
        double[] rewards = group.rewards();
        for (int joint = 0; joint < size; joint++) {
            values[joint] = rewardWeight * (row[joint] + rewards[joint]);
        }
        for (int limit = 0; limit < multipliers.length; limit++) {
            for (int joint = 0; joint < size; joint++) {
                values[joint] -= multipliers[limit] * row[(1 + limit) * size + joint];
            }
        }
        double[] best = bestValues[index];
        double[] kept = current.at(index);
        for (int joint = 0; joint < size; joint++) {
            if (values[joint] > best[joint]
                    || (values[joint] == best[joint] && row[joint] + rewards[joint] > kept[joint])) {
                best[joint] = values[joint];
                bestActions[index][joint] = group.actions()[joint];
                kept[joint] = row[joint] + rewards[joint];
                for (int at = size + joint; at < row.length; at += size) {
                    kept[at] = row[at];
                }
            }
        }
    }
}

package org.nomarl.models.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.nomarl.env.ActionTable;
import org.nomarl.models.internal.AckPatterns;

/**
 * Actions that do the same to the future, and so differ only in their reward.
 *
 * @param sent for each user whose transmission matters to the future, its kind and rate
 * @param actions by joint cell, the one with the most reward
 */
record ActionGroup(List<Sent> sent, int[] actions, double[] rewards) {
    record Sent(int kind, int rate) {}

    private static final Sent NOTHING = new Sent(0, 0);

    /** The groups that no other dominates. */
    static List<ActionGroup> of(CellModel model, int[] users, int[] offered) {
        Map<List<Sent>, List<Integer>> members = new LinkedHashMap<>();
        for (int action : offered) {
            members.computeIfAbsent(
                            Arrays.stream(users)
                                    .mapToObj(user -> sent(model, user, action))
                                    .toList(),
                            unused -> new ArrayList<>())
                    .add(action);
        }
        List<ActionGroup> kept = new ArrayList<>();
        members.forEach((sent, actions) -> {
            ActionGroup group = best(model, sent, actions);
            if (kept.stream().noneMatch(other -> other.dominates(group, model, users))) {
                kept.removeIf(other -> group.dominates(other, model, users));
                kept.add(group);
            }
        });
        return kept;
    }

    private static Sent sent(CellModel model, int user, int action) {
        ActionTable actions = model.problem().actions();
        for (int position = 0; position < actions.superposedUsers(); position++) {
            int kind = model.kind(action, position);
            if (actions.user(action, position) == user
                    && kind > 0
                    && (model.chain(user).isSteered()
                            || StatUtils.min(model.chain(user).misses()[kind]) < 1)) {
                return new Sent(kind, actions.rate(action, position));
            }
        }
        return NOTHING;
    }

    private static ActionGroup best(CellModel model, List<Sent> sent, List<Integer> members) {
        ActionTable table = model.problem().actions();
        ActionGroup group = new ActionGroup(sent, new int[model.size()], new double[model.size()]);
        Arrays.fill(group.rewards, -1);
        Set<List<Integer>> seen = new HashSet<>();
        // Among equals, an action that sends nothing in vain reads best.
        members.sort(Comparator.comparingInt(action -> Integer.bitCount(AckPatterns.full(table, action))));
        for (int action : members) {
            List<Integer> earning = IntStream.range(0, table.superposedUsers())
                    .filter(position -> model.problem().limitOfUser(table.user(action, position)) < 0
                            && table.rate(action, position) > 0)
                    .boxed()
                    .flatMap(position -> Stream.of(
                            table.user(action, position), model.kind(action, position), table.rate(action, position)))
                    .toList();
            for (int joint = seen.add(earning) ? 0 : model.size(); joint < model.size(); joint++) {
                double reward = model.reward(action, joint);
                if (reward > group.rewards[joint]) {
                    group.rewards[joint] = reward;
                    group.actions[joint] = action;
                }
            }
        }
        return group;
    }

    private boolean dominates(ActionGroup other, CellModel model, int[] users) {
        for (int at = 0; at < users.length; at++) {
            Sent mine = sent.get(at);
            Sent theirs = other.sent.get(at);
            Chain chain = model.chain(users[at]);
            if (!mine.equals(theirs)
                    && (chain.isSteered()
                            || mine.rate() < theirs.rate()
                            || (theirs.rate() > 0
                                    && !isAtLeast(chain.misses()[theirs.kind()], chain.misses()[mine.kind()])))) {
                return false;
            }
        }
        return isAtLeast(rewards, other.rewards);
    }

    private static boolean isAtLeast(double[] first, double[] second) {
        for (int at = 0; at < first.length; at++) {
            if (first[at] < second[at]) {
                return false;
            }
        }
        return true;
    }
}

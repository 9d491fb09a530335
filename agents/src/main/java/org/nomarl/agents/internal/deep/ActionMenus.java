package org.nomarl.agents.internal.deep;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.nomarl.agents.internal.experience.AckShares;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.env.ActionTable;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.ActionEffect;
import org.nomarl.models.internal.network.ActionMenu;
import org.nomarl.models.internal.network.QHead;

/** Describes each action to a Q-network by the parts that its replayed outcomes contain. */
final class ActionMenus {
    private record Entry(int action, double reward, Map<Integer, Double> shares) {}

    private ActionMenus() {}

    /** One menu per history. A factored head cannot prefer an action whose record is dominated, so those are left out. */
    static List<ActionMenu> of(Briefing briefing, QHead head, AckShares replay, boolean factored) {
        return IntStream.range(0, briefing.history().size())
                .mapToObj(history -> {
                    IntStream offered = factored
                            ? ActionEffect.undominated(Arrays.stream(briefing.actions())
                                            .mapToObj(action ->
                                                    ActionEffect.of(briefing.problem(), history, action, replay))
                                            .toList())
                                    .stream()
                                    .mapToInt(ActionEffect::action)
                            : Arrays.stream(briefing.actions());
                    return menu(offered.mapToObj(action ->
                                    entry(briefing.problem().actions(), head, action, replay.shares(history, action)))
                            .toList());
                })
                .toList();
    }

    private static Entry entry(ActionTable actions, QHead head, int action, double[] patternShares) {
        Map<Integer, Double> shares = new TreeMap<>();
        double reward = 0;
        for (int pattern = 0; pattern < patternShares.length; pattern++) {
            if (patternShares[pattern] > 0) {
                long acks = AckPatterns.acks(actions, action, pattern);
                reward += patternShares[pattern] * head.knownReward(action, acks);
                for (int part : head.parts(action, acks)) {
                    shares.merge(part, patternShares[pattern], Double::sum);
                }
            }
        }
        return new Entry(action, reward, shares);
    }

    private static ActionMenu menu(List<Entry> entries) {
        int terms = Math.max(
                2,
                entries.stream().mapToInt(entry -> entry.shares().size()).max().orElseThrow());
        int size = entries.size();
        ActionMenu menu =
                new ActionMenu(new int[size], new float[size], new int[size * terms], new float[size * terms]);
        for (int at = 0; at < size; at++) {
            menu.actions()[at] = entries.get(at).action();
            menu.rewards()[at] = (float) entries.get(at).reward();
            int term = at * terms;
            for (Map.Entry<Integer, Double> share : entries.get(at).shares().entrySet()) {
                menu.parts()[term] = share.getKey();
                menu.shares()[term++] = share.getValue().floatValue();
            }
        }
        return menu;
    }
}

package org.nomarl.models.internal.play;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.State;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;

/** Draws a component for each episode, and asks each component about all its episodes at once. */
public final class MixturePlayer implements Episodes.Player {
    private record Group(Policy policy, int[] lanes) {}

    private final Mixture mixture;
    private final UniformRandomProvider random;
    private List<Group> groups = List.of();

    public MixturePlayer(Mixture mixture, UniformRandomProvider random) {
        this.mixture = mixture;
        this.random = random;
    }

    @Override
    public void begin(int lanes) {
        if (lanes == 1) {
            groups = List.of(new Group(mixture.draw(random.nextDouble()), new int[1]));
            return;
        }
        Map<Policy, IntArrayList> drawn = new LinkedHashMap<>();
        for (int lane = 0; lane < lanes; lane++) {
            drawn.computeIfAbsent(mixture.draw(random.nextDouble()), policy -> new IntArrayList())
                    .add(lane);
        }
        groups = drawn.entrySet().stream()
                .map(group -> new Group(group.getKey(), group.getValue().toArray()))
                .toList();
    }

    @Override
    public JointAction[] act(State[] states, int[] histories) {
        if (groups.size() == 1) {
            return groups.get(0).policy().choose(mixture.problem(), states, histories);
        }
        JointAction[] actions = new JointAction[states.length];
        for (Group group : groups) {
            int[] lanes = group.lanes();
            State[] own = new State[lanes.length];
            Arrays.setAll(own, at -> states[lanes[at]]);
            JointAction[] chosen = group.policy()
                    .choose(
                            mixture.problem(),
                            own,
                            Arrays.stream(lanes).map(lane -> histories[lane]).toArray());
            for (int at = 0; at < lanes.length; at++) {
                actions[lanes[at]] = chosen[at];
            }
        }
        return actions;
    }
}

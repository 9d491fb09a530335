package org.nomarl.models.internal.choice;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;

/** Enumerates the undominated joint actions on several subchannels, for problems that have few. */
public final class Combinations {
    /** The most joint actions that are examined before the enumeration is refused. */
    private static final int MOST_TRIED = 400_000;

    /** Actions that serve the same users on as many subchannels extend alike, so they can be pruned together. */
    private record Use(long served, int subchannels) {}

    private Combinations() {}

    /** Combines undominated transmissions into undominated joint actions. Refuses if there are too many. */
    public static List<Effect> undominated(
            Problem problem, List<Effect> transmissions, Function<JointAction, Effect> effects) {
        Map<Use, List<Effect>> found = new LinkedHashMap<>();
        found.put(new Use(0, 0), List.of(effects.apply(problem.jointAction())));
        Map<Long, List<Effect>> sections = transmissions.stream()
                .filter(part -> part.action().served() != 0)
                .collect(Collectors.groupingBy(part -> part.action().served(), TreeMap::new, Collectors.toList()));
        long tried = 0;
        for (Map.Entry<Long, List<Effect>> section : sections.entrySet()) {
            for (Use use : List.copyOf(found.keySet())) {
                if ((use.served() & section.getKey()) == 0 && use.subchannels() < problem.subchannels()) {
                    List<Effect> starts = requireNonNull(found.get(use));
                    tried += (long) starts.size() * section.getValue().size();
                    if (tried > MOST_TRIED) {
                        throw new InvalidInputException(
                                "the scenario has too many ways to fill its " + problem.subchannels()
                                        + " subchannels to list them; use fewer users, subchannels, rates or splits, or learn a policy with 'noma train --agent dqn'");
                    }
                    Use longer = new Use(use.served() | section.getKey(), use.subchannels() + 1);
                    List<Effect> all = new ArrayList<>(found.getOrDefault(longer, List.of()));
                    starts.forEach(start ->
                            section.getValue().forEach(part -> all.add(effects.apply(joined(problem, start, part)))));
                    found.put(longer, Effect.undominated(all));
                }
            }
        }
        // Of equivalent actions, the one with the fewest signals is kept, as it is the easiest to read.
        return Effect.undominated(found.values().stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingInt(
                        effect -> effect.action().signals().size()))
                .toList());
    }

    private static JointAction joined(Problem problem, Effect start, Effect part) {
        return problem.jointAction(
                ArrayUtils.add(start.action().numbers(), part.action().number()));
    }
}

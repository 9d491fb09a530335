package org.nomarl.models.internal.choice;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Transmission;

/**
 * Prunes dominated transmissions a section at a time. A <em>section</em> holds the transmissions that superpose the
 * same users or, with several subchannels, that serve the same users. Its result depends only on those users'
 * situations, and is cached by them.
 *
 * @param <T> the form in which a section's undominated actions are kept
 */
public final class Sections<T> {
    private static final int MOST_REMEMBERED = 1 << 17;

    private record Section(int[] users, List<JointAction> actions) {
        List<Effect> undominated(Function<JointAction, Effect> effects) {
            List<Effect> all = new ArrayList<>(actions.size());
            for (JointAction action : actions) {
                all.add(effects.apply(action));
            }
            return Effect.undominated(all);
        }
    }

    private final Problem problem;
    private final List<Section> sections;
    private final int[] situationCounts;
    private final Function<int[], Effect.Misses> misses;
    private final BiFunction<List<Effect>, int[], T> keeping;
    private final LongObjectHashMap<T> known = new LongObjectHashMap<>();

    /** Both functions receive the situations as {@code [user]}, each below {@code situationCounts[user]}. */
    public Sections(
            Problem problem,
            int[] actions,
            int[] situationCounts,
            Function<int[], Effect.Misses> misses,
            BiFunction<List<Effect>, int[], T> keeping) {
        this.problem = problem;
        this.situationCounts = situationCounts;
        this.misses = misses;
        this.keeping = keeping;
        sections = sections(problem, actions);
    }

    private static List<Section> sections(Problem problem, int[] actions) {
        List<Section> sections = new ArrayList<>();
        Map<Long, List<JointAction>> byUsers = new LinkedHashMap<>();
        for (int number : actions) {
            Transmission sent = problem.transmission(number);
            byUsers.computeIfAbsent(
                            problem.subchannels() > 1 ? sent.served() : sent.users(), unused -> new ArrayList<>())
                    .add(problem.action(number));
        }
        byUsers.forEach((users, members) -> {
            // Of equivalent actions, the one with the fewest signals is kept, as it is the easiest to read.
            members.sort(Comparator.comparingInt(action -> action.signals().size()));
            sections.add(new Section(BitSet.valueOf(new long[] {users}).stream().toArray(), members));
        });
        return sections;
    }

    /** The undominated transmissions of all sections together, in one situation. */
    public static List<Effect> undominated(Problem problem, int[] actions, Function<JointAction, Effect> effects) {
        return Effect.undominated(sections(problem, actions).stream()
                .flatMap(section -> section.undominated(effects).stream())
                .map(effect -> effect.asPartOf(problem))
                .toList());
    }

    /** Each section's undominated transmissions, given the situations as {@code [user]}. */
    public synchronized List<T> in(int[] situations) {
        List<T> found = new ArrayList<>(sections.size());
        for (Section section : sections) {
            long key = 0;
            for (int user : section.users()) {
                key = key * situationCounts[user] + situations[user];
            }
            key = key * sections.size() + found.size();
            T kept = known.get(key);
            if (kept == null) {
                Effect.Misses missing = misses.apply(situations);
                kept = keeping.apply(section.undominated(action -> new Effect(problem, action, missing)), situations);
                if (known.size() < MOST_REMEMBERED) {
                    known.put(key, kept);
                }
            }
            found.add(kept);
        }
        return found;
    }
}

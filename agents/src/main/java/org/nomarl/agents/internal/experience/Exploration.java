package org.nomarl.agents.internal.experience;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nomarl.agents.Round;
import org.nomarl.agents.internal.settings.SettingsReader;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.Policy;

/** How an agent that plays its own episodes strays from its greedy policy. */
public record Exploration(boolean thompson, boolean focus, double firstEpsilon, double lastEpsilon) {
    public static final Exploration NONE = new Exploration(false, false, 0, 0);

    /** With fewer outages than this to expect in a whole run, rare misses decide its result. */
    private static final double FEW_OUTAGES = 800;

    private static final double WELL_KNOWN_MISSES = 15;
    private static final double SAFER_PRICE = 3;

    public static Exploration read(SettingsReader reader) {
        boolean thompson = reader.technique("thompson", "explore by acting on a resampled replay in each round");
        boolean focus = reader.technique("focus", "spend slots on the actions whose rare misses decide an outage");
        Exploration straying = readEpsilons(reader, thompson ? 0.3 : 1, thompson ? 0.05 : 0.02);
        return new Exploration(thompson, focus, straying.firstEpsilon, straying.lastEpsilon);
    }

    public static Exploration readEpsilons(SettingsReader reader, double first, double last) {
        return new Exploration(
                false,
                false,
                reader.number("firstEpsilon", first, 0, 1, "the chance of a random action at first"),
                reader.number("lastEpsilon", last, 0, 1, "the same from half-way on"));
    }

    /** Whether to play a random action in this slot. */
    public boolean strays(Round round) {
        return round.random().nextDouble()
                < lastEpsilon + (firstEpsilon - lastEpsilon) * Math.max(0, 1 - 2 * round.progress());
    }

    public int act(Policy behaviour, State state, int history, Round round, Briefing briefing) {
        return strays(round) ? any(briefing, round) : behaviour.action(focused(state, briefing), history);
    }

    public int[] act(Policy behaviour, State[] states, int[] histories, Round round, Briefing briefing) {
        int[] actions = behaviour.actions(
                Arrays.stream(states).map(state -> focused(state, briefing)).toArray(State[]::new), histories);
        Arrays.setAll(actions, lane -> strays(round) ? any(briefing, round) : actions[lane]);
        return actions;
    }

    /**
     * The policy to play in a round, given the greedy one for any multipliers. Under a tight limit, an action whose
     * misses are already many has little left to teach, so the choice of a safer policy is tried in its place.
     */
    public Policy behaviour(Briefing briefing, Round round, Function<double[], Policy> greedy) {
        Problem problem = briefing.problem();
        Policy usual = greedy.apply(round.multipliers());
        if (!seeksRareMisses(briefing)) {
            return usual;
        }
        Policy safer = greedy.apply(Arrays.stream(round.multipliers())
                .map(price -> SAFER_PRICE * price)
                .toArray());
        ActionTable table = problem.actions();
        BitSet doubtful = new BitSet();
        for (int action : briefing.actions()) {
            doubtful.set(
                    action,
                    IntStream.range(0, table.superposedUsers())
                            .anyMatch(position -> problem.limitOfUser(table.user(action, position)) >= 0
                                    && table.rate(action, position) > 0
                                    && briefing.counts().misses(action, position) < WELL_KNOWN_MISSES));
        }
        return (state, history) -> {
            int action = usual.action(state, history);
            return doubtful.get(action) ? action : safer.action(state, history);
        };
    }

    public boolean seeksRareMisses(Briefing briefing) {
        Problem problem = briefing.problem();
        return focus
                && !briefing.asReleased()
                && Arrays.stream(problem.maxOutages())
                        .anyMatch(limit -> limit * briefing.steps() / problem.slots() < FEW_OUTAGES);
    }

    private static int any(Briefing briefing, Round round) {
        return briefing.actions()[round.random().nextInt(briefing.actions().length)];
    }

    /** A slot teaches the same in any state, so a payload that can no longer fit is played as one that just does. */
    private State focused(State state, Briefing briefing) {
        State focused = state;
        for (int limit = 0;
                focus && !briefing.asReleased() && limit < briefing.problem().limitCount();
                limit++) {
            long most = (long) briefing.problem().reliableUser(limit).maxRate() * state.slotsLeft();
            if (state.backlog(limit) > most) {
                int[] backlog = focused.backlogs();
                backlog[limit] = (int) most;
                focused = new State(state.slotsLeft(), backlog).withFeatures(state.features());
            }
        }
        return focused;
    }

    /** The weighting of the counts that a round acts on. */
    public Weighting weighting(Round round, double pessimism) {
        return thompson ? Weighting.drawn(Weighting.PRIOR, round.random()) : Weighting.cautious(pessimism);
    }
}

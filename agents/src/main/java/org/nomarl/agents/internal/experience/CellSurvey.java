package org.nomarl.agents.internal.experience;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.models.internal.play.Episodes;

/**
 * Tries all actions at random where features are shown. An action that is poor on average may be the best in some
 * place, so only those with a transmission that was never acknowledged are dropped.
 */
public final class CellSurvey {
    private static final int PASSES = 8;
    private static final int LEAST_TRIES = 150;

    private CellSurvey() {}

    /** Plays the episodes, which the watcher must add to the counts, and returns the actions that remain. */
    public static int[] run(
            Episodes episodes,
            long count,
            UniformRandomProvider random,
            AckCounts counts,
            Problem problem,
            boolean drop,
            Episodes.Watcher watcher) {
        ActionTable table = problem.actions();
        int[] remaining = IntStream.range(0, table.size()).toArray();
        for (int pass = 0; pass < PASSES; pass++) {
            int[] deck = remaining;
            episodes.play(count * (pass + 1) / PASSES - count * pass / PASSES, new Episodes.Player() {
                @Override
                public int[] act(State[] states, int[] histories) {
                    return random.ints(states.length, 0, deck.length)
                            .map(card -> deck[card])
                            .toArray();
                }

                @Override
                public void see(int lane, State state, int history, int action, Step step, int nextHistory) {

                    watcher.see(lane, state, history, action, step, nextHistory);
                }
            });
            int[] heard = Arrays.stream(deck)
                    .filter(action -> counts.tries(AckCounts.POOLED, action) < LEAST_TRIES
                            || IntStream.range(0, table.superposedUsers())
                                    .noneMatch(position -> table.rate(action, position) > 0
                                            && problem.users()
                                                    .get(table.user(action, position))
                                                    .rates()
                                                    .contains(0)
                                            && counts.misses(action, position)
                                                    == counts.tries(AckCounts.POOLED, action)))
                    .toArray();
            remaining = drop && heard.length > 0 ? heard : deck;
        }
        return remaining;
    }
}

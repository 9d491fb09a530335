package org.nomarl.agents.internal.deep;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.agents.internal.experience.AckShares;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.network.ActionMenu;

/** Draws the slots that a Q-network learns from in one round. */
final class Relabeller {

    private final Briefing briefing;
    private final Problem problem;
    private final SharingDqnSettings settings;
    private final RecentSlots buffer;
    private final AckShares replay;
    private final List<ActionMenu> menus;
    private final UniformRandomProvider random;
    private final double[] triesUpTo;

    Relabeller(
            Briefing briefing,
            SharingDqnSettings settings,
            RecentSlots buffer,
            AckShares replay,
            List<ActionMenu> menus,
            UniformRandomProvider random) {
        this.briefing = briefing;
        this.settings = settings;
        this.buffer = buffer;
        this.replay = replay;
        this.menus = menus;
        this.random = random;
        problem = briefing.problem();
        triesUpTo = Arrays.stream(briefing.actions())
                .mapToDouble(action -> 1e-9 + briefing.counts().tries(AckCounts.POOLED, action))
                .toArray();
        for (int choice = 1; choice < triesUpTo.length; choice++) {
            triesUpTo[choice] += triesUpTo[choice - 1];
        }
    }

    /** A slot as often as it was played, from its own state or, when relabelling, from another. */
    AckedSlot played() {
        if (buffer.size() == 0) {
            int place = Arrays.binarySearch(triesUpTo, random.nextDouble() * triesUpTo[triesUpTo.length - 1]);
            return replayed(
                    new StateMover(problem, random).anyState(),
                    0,
                    briefing.actions()[place < 0 ? -place - 1 : place],
                    false);
        }
        AckedSlot kept = buffer.draw(random);
        return settings.relabel()
                ? new AckedSlot(
                        new StateMover(problem, random).near(kept.state()), kept.history(), kept.action(), kept.acks())
                : kept;
    }

    /** When relabelling, any action on offer, so that those which are rarely played stay well valued. */
    AckedSlot offered() {
        AckedSlot played = played();
        if (!settings.relabel()) {
            return played;
        }
        int[] actions = menus.get(played.history()).actions();
        // A factored head values each outcome apart, so rare ones can be replayed more often without bias.
        return replayed(
                played.state(),
                played.history(),
                actions[random.nextInt(actions.length)],
                settings.factored() && random.nextInt(3) == 0);
    }

    private AckedSlot replayed(State state, int history, int action, boolean anyOutcome) {
        double[] shares = replay.shares(history, action);
        int pattern = anyOutcome ? random.nextInt(shares.length) : replay.draw(history, action, random);
        while (anyOutcome && shares[pattern] == 0) {
            pattern = random.nextInt(shares.length);
        }
        return new AckedSlot(state, history, action, AckPatterns.acks(problem.actions(), action, pattern));
    }
}

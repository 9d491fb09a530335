package org.nomarl.agents.internal.deep;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.experience.AckCounts;
import org.nomarl.agents.internal.experience.AckShares;
import org.nomarl.agents.internal.experience.Briefing;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.models.internal.AckPatterns;
import org.nomarl.models.internal.network.ActionMenu;

/** Draws the slots that a Q-network learns from in one round. */
final class Relabeller {
    /** The share of relabelled states that are drawn anywhere, as opposed to near those visited. */
    private static final double ANYWHERE = 0.25;

    private static final double MOVED = 0.6;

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
            return replayed(anyState(), 0, briefing.actions()[place < 0 ? -place - 1 : place], false);
        }
        AckedSlot kept = buffer.draw(random);
        return settings.relabel()
                ? new AckedSlot(relabel(kept.state()), kept.history(), kept.action(), kept.acks())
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

    private State relabel(State visited) {
        double draw = random.nextDouble();
        if (draw < ANYWHERE) {
            return anyState();
        }
        if (draw > ANYWHERE + (1 - ANYWHERE) * MOVED) {
            return visited;
        }
        int slotsLeft = Math.max(1, Math.min(problem.slots(), visited.slotsLeft() + random.nextInt(-1, 2)));
        int[] backlog = visited.backlogs();
        for (int moves = random.nextInt(1, 3); moves > 0 && backlog.length > 0; moves--) {
            int limit = random.nextInt(backlog.length);
            User user = problem.reliableUser(limit);
            backlog[limit] = Math.max(
                    0, Math.min(user.packets(), backlog[limit] + random.nextInt(-user.maxRate(), user.maxRate() + 1)));
        }
        return new State(slotsLeft, backlog);
    }

    /** Backlogs that the slots gone can have led to, and that the slots left could still carry. */
    private State anyState() {
        int slotsLeft = random.nextInt(1, problem.slots() + 1);
        int[] backlog = new int[problem.limitCount()];
        for (int limit = 0; limit < backlog.length; limit++) {
            User user = problem.reliableUser(limit);
            long most = Math.min(user.packets(), (long) user.maxRate() * slotsLeft + 1);
            long least = Math.max(0, user.packets() - (long) user.maxRate() * (problem.slots() - slotsLeft));
            backlog[limit] = (int) random.nextLong(Math.min(least, most), most + 1);
        }
        return new State(slotsLeft, backlog);
    }
}

package org.nomarl.agents.internal.deep;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.User;

/** Draws other states to replay a slot from. */
record StateMover(Problem problem, UniformRandomProvider random) {
    /** The share of relabelled states that are drawn anywhere, as opposed to near those visited. */
    private static final double ANYWHERE = 0.25;

    private static final double MOVED = 0.6;

    State near(State visited) {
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
    State anyState() {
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

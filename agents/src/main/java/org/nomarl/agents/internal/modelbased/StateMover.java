package org.nomarl.agents.internal.modelbased;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Payload;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.planning.internal.pass.LiveBacklogs;

/** Draws other states to replay a slot from. */
record StateMover(Problem problem, UniformRandomProvider random) {
    /** The share of relabelled states that are drawn anywhere, as opposed to near those visited. */
    private static final double ANYWHERE = 0.25;

    private static final double MOVED = 0.6;

    /** With the same features. */
    State near(State visited) {
        return moved(visited).withFeatures(visited.features());
    }

    private State moved(State visited) {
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
            Payload payload = problem.reliable().get(random.nextInt(backlog.length));
            backlog[payload.index()] = Math.max(
                    0,
                    Math.min(
                            payload.packets(),
                            backlog[payload.index()] + random.nextInt(-payload.maxRate(), payload.maxRate() + 1)));
        }
        return new State(slotsLeft, backlog);
    }

    /** Backlogs that the slots gone can have led to, and that the slots left could still carry. */
    State anyState() {
        int slotsLeft = random.nextInt(1, problem.slots() + 1);
        int[] backlog = new int[problem.reliable().size()];
        for (Payload payload : problem.reliable()) {
            backlog[payload.index()] = random.nextInt(
                    LiveBacklogs.lowest(payload, slotsLeft, problem.slots()),
                    LiveBacklogs.highest(payload, slotsLeft) + 1);
        }
        return new State(slotsLeft, backlog);
    }
}

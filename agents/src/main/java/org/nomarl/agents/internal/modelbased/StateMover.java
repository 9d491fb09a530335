package org.nomarl.agents.internal.modelbased;

import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.internal.UserProcess;

/** Draws other states to replay a slot from. */
record StateMover(Problem problem, UniformRandomProvider random) {
    /** The share of relabelled states that are drawn anywhere, as opposed to near those visited. */
    private static final double ANYWHERE = 0.25;

    private static final double MOVED = 0.6;

    /** Draws a state that is usually at or near the visited one, and has the same features. */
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
        // Whether a queue or an age can occur depends on its slot, so with those the slot stays.
        slotsLeft = problem.evolving().isEmpty() ? slotsLeft : visited.slotsLeft();
        int[] backlog = visited.processStates();
        for (int moves = random.nextInt(1, 3); moves > 0 && backlog.length > 0; moves--) {
            UserProcess process = problem.processes().get(random.nextInt(backlog.length));
            backlog[process.index()] = process.evolves()
                    ? process.anyState(slotsLeft, problem.slots(), random)
                    : Math.max(
                            0,
                            Math.min(
                                    process.packets(),
                                    backlog[process.index()]
                                            + random.nextInt(-process.maxRate(), process.maxRate() + 1)));
        }
        return problem.state(slotsLeft, backlog);
    }

    /** Draws a state whose backlogs can be reached from the start and still be delivered by the deadline. */
    State anyState() {
        int slotsLeft = random.nextInt(1, problem.slots() + 1);
        int[] backlog = new int[problem.processes().size()];
        for (UserProcess process : problem.processes()) {
            backlog[process.index()] = process.anyState(slotsLeft, problem.slots(), random);
        }
        return problem.state(slotsLeft, backlog);
    }
}

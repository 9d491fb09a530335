package org.nomarl.agents.internal.modelbased;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.modelfree.ReplayBuffer;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.models.internal.play.Slot;

/** Draws slots to replay. Relabelling moves a slot to another state, so its outcome must then be redrawn. */
final class Relabeller {
    private final LearnerInfo info;
    private final ReplayBuffer buffer;
    private final boolean relabel;
    private final UniformRandomProvider random;
    private final StateMover mover;
    private final double[] triesUpTo;

    Relabeller(LearnerInfo info, AckCounts counts, ReplayBuffer buffer, boolean relabel, UniformRandomProvider random) {
        this.info = info;
        this.buffer = buffer;
        this.relabel = relabel;
        this.random = random;
        mover = new StateMover(info.problem(), random);
        triesUpTo = new double[buffer.size() == 0 ? info.actions().length : 0];
        Arrays.setAll(
                triesUpTo,
                choice -> (choice == 0 ? 0 : triesUpTo[choice - 1]) + 1e-9 + counts.tries(info.actions()[choice]));
    }

    List<Slot> draw(int count) {
        if (buffer.size() == 0) {
            return Stream.generate(this::fromCounts).limit(count).toList();
        }
        List<Slot> slots = buffer.draw(count, random);
        if (relabel) {
            slots.replaceAll(slot -> new Slot(
                    0,
                    mover.near(slot.state()),
                    slot.history(),
                    slot.action(),
                    slot.reward(),
                    slot.costs(),
                    0,
                    slot.next(),
                    slot.nextHistory()));
        }
        return slots;
    }

    /** Makes up a slot where none is stored: a random state, and an action drawn in proportion to its tries. */
    private Slot fromCounts() {
        Problem problem = info.problem();
        JointAction action = problem.sent(subchannel -> {
            int place = Arrays.binarySearch(triesUpTo, random.nextDouble() * triesUpTo[triesUpTo.length - 1]);
            return info.actions()[place < 0 ? -place - 1 : place];
        });
        return Slot.of(problem, mover.anyState(), 0, action, 0, Slot.NO_ARRIVALS, new double[0], 0);
    }
}

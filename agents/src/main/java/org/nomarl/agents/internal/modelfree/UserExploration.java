package org.nomarl.agents.internal.modelfree;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.learner.Round;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Transmission;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.models.internal.decomposed.GreedyMatching;
import org.nomarl.models.internal.decomposed.Layout;

/**
 * How a learner with a {@link DecomposedQ} explores. A random action among millions teaches little, so it departs from
 * the greedy one in two small ways. With probability ε, a transmission is replaced by a random one, which trains the
 * gates. And users sometimes sit a stretch of slots out, or the value of waiting would go stale where they are always
 * served.
 */
final class UserExploration {
    /** The probability that a user sits a stretch of an episode out: at first, and the share of that at the end. */
    private static final double SITTING = 0.5;

    private static final double FINAL_SITTING_SHARE = 0.3;

    private final Problem problem;
    private final Epsilon epsilon;

    /** {@code [slotsLeft][lane]}, a bit mask of the users who sit that slot out. */
    private long[][] sitting = {};

    UserExploration(Problem problem, Epsilon epsilon) {
        this.problem = problem;
        this.epsilon = epsilon;
    }

    /** By lane, a bit mask of the users who sit this slot out. */
    long[] sitting(State[] states, Round round) {
        int slotsLeft = states[0].slotsLeft();
        if (slotsLeft == problem.slots()) {
            drawStretches(states.length, round);
        }
        return sitting[slotsLeft];
    }

    /** Gives each action a random transmission with probability ε, in place. */
    JointAction[] perturbed(GreedyMatching greedy, JointAction[] actions, Round round) {
        for (int lane = 0; lane < actions.length; lane++) {
            actions[lane] = epsilon.explores(round)
                    ? withRandomTransmission(greedy, actions[lane], round.random())
                    : actions[lane];
        }
        return actions;
    }

    private void drawStretches(int lanes, Round round) {
        UniformRandomProvider random = round.random();
        sitting = new long[problem.slots() + 1][lanes];
        double share = SITTING * round.falling(FINAL_SITTING_SHARE);
        for (int lane = 0; lane < lanes; lane++) {
            for (UserProcess process : problem.processes()) {
                if (random.nextDouble() < share) {
                    // Stretches of every order of magnitude, placed so that each slot is covered equally often.
                    int length = (int) Math.pow(process.deadline(problem.slots()) + 1, random.nextDouble());
                    int last = random.nextInt(2 - length, problem.slots() + 1);
                    for (int left = Math.max(1, last); left < Math.min(problem.slots() + 1, last + length); left++) {
                        sitting[left][lane] |= 1L << process.user();
                    }
                }
            }
        }
    }

    /**
     * Redraws one subchannel's transmission, mostly for the same users and otherwise for any. Half of the draws are
     * among the undominated transmissions, from which the values learn most.
     */
    private JointAction withRandomTransmission(
            GreedyMatching greedy, JointAction action, UniformRandomProvider random) {
        Layout layout = greedy.q().layout();
        List<Transmission> sent = action.transmissions();
        int subchannel = random.nextInt(problem.subchannels());
        long users = subchannel < sent.size() && sent.get(subchannel).served() != 0 && random.nextInt(3) > 0
                ? sent.get(subchannel).served()
                : layout.anyUsers(random);
        int drawn = random.nextBoolean() ? greedy.anyOffer(users, random) : layout.anyTransmission(users, random);
        return drawn < 0
                ? action
                : problem.jointAction(IntStream.concat(
                                IntStream.of(drawn),
                                sent.stream()
                                        .filter(other -> (other.served() & users) == 0)
                                        .mapToInt(Transmission::number))
                        .limit(problem.subchannels())
                        .toArray());
    }
}

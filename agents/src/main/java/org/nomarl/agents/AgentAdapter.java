package org.nomarl.agents;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.learner.LearnerInfo;
import org.nomarl.agents.internal.modelbased.AckCounts;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.Policy;
import org.nomarl.models.internal.play.Slot;

/** Adapts a user-written {@link Agent} to the internal {@link Learner} interface. */
final class AgentAdapter implements Learner {
    private final Agent agent;
    private final Problem problem;
    private @Nullable Round shown;

    AgentAdapter(Agent agent, LearnerInfo info, AckCounts counts) {
        this.agent = agent;
        problem = info.problem();
        try {
            agent.start(new Task(
                    info.problem(),
                    info.history(),
                    info.actions(),
                    new Experience(counts),
                    info.seed(),
                    info.steps(),
                    info.rounds()));
        } catch (RuntimeException e) {
            agent.close();
            throw e;
        }
    }

    @Override
    public int parallelEpisodes() {
        return agent instanceof TransitionAgent learner ? learner.parallelEpisodes() : 1;
    }

    @Override
    public void beginRound(org.nomarl.agents.internal.learner.Round round) {
        shown = new Round(round.index(), round.prices().multipliers(), round.progress(), round.random());
        agent.beginRound(shown);
    }

    @Override
    public JointAction[] act(State[] states, int[] histories, org.nomarl.agents.internal.learner.Round round) {
        return agent.choose(problem, states, histories, requireNonNull(shown));
    }

    @Override
    public void observe(Slot slot) {
        int action = slot.action().hasNumber() ? slot.action().number() : -1;
        if (agent instanceof TransitionAgent learner) {
            learner.observe(new Transition(
                    slot.lane(),
                    slot.state(),
                    slot.history(),
                    action,
                    slot.reward(),
                    slot.costs(),
                    slot.acks(),
                    slot.next(),
                    slot.nextHistory(),
                    Arrays.stream(slot.action().numbers()).boxed().toList()));
        } else {
            slot.action()
                    .transmissions()
                    .forEach(sent -> agent.observe(
                            slot.state(),
                            slot.history(),
                            sent.number(),
                            slot.acks() & (problem.subchannels() > 1 ? sent.served() : -1)));
        }
    }

    @Override
    public double learn(org.nomarl.agents.internal.learner.Round round) {
        return agent.learn(requireNonNull(shown));
    }

    @Override
    public Policy greedyPolicy() {
        return agent.greedyPolicy();
    }

    @Override
    public boolean needsAcks() {
        return !(agent instanceof TransitionAgent);
    }

    @Override
    public boolean canResume() {
        DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
        try {
            agent.save(counter);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return counter.size() > 0;
    }

    @Override
    public void save(DataOutput out) throws IOException {
        agent.save(out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        agent.restore(in);
    }

    @Override
    public void close() {
        agent.close();
    }
}

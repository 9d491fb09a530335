package org.nomarl.models.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.nomarl.env.Action;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.models.GivingUp;
import org.nomarl.models.JointPolicy;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;

/** A policy played for the same users, listed in another order. */
public final class Reordered implements JointPolicy {
    private final Problem own;
    private final Problem reordered;
    private final Policy base;

    /** For each user of the reordered problem, its number in the policy's own. */
    private final int[] like;

    private final Map<Integer, Integer> transmissions = new ConcurrentHashMap<>();

    private Reordered(Problem own, Problem reordered, Policy base, int[] like) {
        this.own = own;
        this.reordered = reordered;
        this.base = base;
        this.like = like;
    }

    /** The mixture for the problem whose user {@code u} is the mixture's user {@code like[u]}. */
    public static Mixture of(Mixture mixture, int[] like) {
        if (mixture.history().slots() > 0) {
            throw new InvalidInputException(
                    "the scenario lists the policy's users in another order, and a policy with memory cannot be reordered; list them as it was trained");
        }
        Problem own = mixture.problem();
        Problem reordered = new Problem(
                        own.slots(),
                        Arrays.stream(like).mapToObj(own.users()::get).toList(),
                        own.actions().superposedUsers(),
                        own.powerSplits(),
                        own.band())
                .withFeatures(own.features().stream()
                        .map(feature -> renumbered(feature, ArrayUtils.indexOf(like, feature.user())))
                        .toList());
        return mixture.map(reordered, policy -> {
            Policy played = new Reordered(own, reordered, GivingUp.baseOf(policy), like);
            List<Integer> givenUp = GivingUp.limitsOf(policy).stream()
                    .map(own.limits()::get)
                    .map(limit -> IntStream.range(0, reordered.limits().size())
                            .filter(at -> like[reordered.limits().get(at).user()] == limit.user()
                                    && reordered.limits().get(at).zone() == limit.zone())
                            .findFirst()
                            .orElseThrow())
                    .toList();
            return givenUp.isEmpty() ? played : new GivingUp(reordered, played, givenUp);
        });
    }

    /** Moves a feature to another user, which also changes the user number at the end of its name. */
    private static Feature renumbered(Feature feature, int user) {
        UnaryOperator<String> rename = name -> name.replaceFirst("_" + (feature.user() + 1) + "$", "_" + (user + 1));
        return new Feature(
                rename.apply(feature.name()),
                feature.lowest(),
                feature.highest(),
                feature.levels(),
                user,
                new Feature.Column(
                        rename.apply(feature.column().name()), feature.column().labels()),
                feature.meaning());
    }

    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        return Arrays.stream(
                        base.choose(own, Arrays.stream(states).map(this::asOwn).toArray(State[]::new), histories))
                .map(action -> reordered.jointAction(Arrays.stream(action.numbers())
                        .map(number -> transmissions.computeIfAbsent(number, this::translated))
                        .toArray()))
                .toArray(JointAction[]::new);
    }

    private State asOwn(State state) {
        int[] backlog = new int[own.processes().size()];
        reordered.processes().forEach(process -> backlog[own.processOfUser(like[process.user()])] = state.of(process));
        return own.state(state.slotsLeft(), backlog).withFeatures(state.features());
    }

    private int translated(int number) {
        Action action = own.actions().get(number);
        Action moved = new Action(
                action.order().stream()
                        .map(user -> ArrayUtils.indexOf(like, user))
                        .toList(),
                Arrays.stream(like).mapToObj(action.powers()::get).toList(),
                Arrays.stream(like).mapToObj(action.rates()::get).toList());
        try {
            return reordered.actions().indexOf(moved);
        } catch (InvalidInputException unlisted) {
            throw new InvalidInputException("the scenario lists the policy's users in another order, in which its "
                    + unlisted.getMessage() + "; list them as it was trained");
        }
    }

    @Override
    public boolean isRandomized() {
        return base.isRandomized();
    }
}

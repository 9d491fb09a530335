package org.nomarl.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nomarl.env.JointAction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.State;

/**
 * A policy that drops some payloads on purpose, and so spends their outage limits on throughput. The base policy sees
 * those payloads as already delivered.
 *
 * @param limits the indices of the outage limits whose payloads are dropped; a zone's limit applies in that zone only
 */
public record GivingUp(Problem problem, Policy base, List<Integer> limits) implements JointPolicy {
    @Override
    public JointAction[] choose(State[] states, int[] histories) {
        State[] shown = new State[states.length];
        for (int at = 0; at < shown.length; at++) {
            int[] backlog = states[at].processStates();
            for (int place : limits) {
                Limit limit = problem.limits().get(place);
                backlog[problem.limitOfUser(limit.user())] *= limit.ofOutage(limit.user(), states[at]) > 0 ? 0 : 1;
            }
            shown[at] = problem.state(states[at].slotsLeft(), backlog).withFeatures(states[at].features());
        }
        return base.choose(problem, shown, histories);
    }

    @Override
    public boolean isRandomized() {
        return base.isRandomized();
    }

    /** A mixture that gives up each limit in the fraction {@code shares[limit]} of episodes, with least overlap. */
    public static Mixture mixture(Mixture base, double[] shares) {
        double[] ends = shares.clone();
        Arrays.setAll(ends, at -> shares[at] + (at == 0 ? 0 : ends[at - 1]));
        double[] cuts = DoubleStream.concat(
                        DoubleStream.of(0, 1), Arrays.stream(ends).map(end -> end % 1))
                .distinct()
                .sorted()
                .toArray();
        List<Mixture.Component> components = new ArrayList<>();
        for (int cut = 1; cut < cuts.length; cut++) {
            double middle = (cuts[cut - 1] + cuts[cut]) / 2;
            List<Integer> given = IntStream.range(0, ends.length)
                    .filter(at -> Math.floor(ends[at] - middle) > Math.floor(ends[at] - shares[at] - middle))
                    .boxed()
                    .toList();
            for (Mixture.Component part : base.components()) {
                components.add(new Mixture.Component(
                        part.weight() * (cuts[cut] - cuts[cut - 1]),
                        given.isEmpty() ? part.policy() : new GivingUp(base.problem(), part.policy(), given)));
            }
        }
        return new Mixture(base.problem(), base.history(), components);
    }

    /** The indices of this problem's limits that the policy always gives up, matched by user and zone. */
    public static List<Integer> limitsGivenUp(Problem problem, Policy policy) {
        return IntStream.range(0, problem.limits().size())
                .filter(at -> policy instanceof GivingUp some
                        && some.limits.stream().anyMatch(own -> some.covers(own, problem, at)))
                .boxed()
                .toList();
    }

    private boolean covers(int own, Problem other, int theirs) {
        Limit given = problem.limits().get(own);
        Limit asked = other.limits().get(theirs);
        return asked.kind() == given.kind()
                && asked.user() == given.user()
                && (given.zone() == Limit.NONE
                        || (asked.zone() == given.zone()
                                && zoneEdges(problem, given).equals(zoneEdges(other, given))));
    }

    private static List<Double> zoneEdges(Problem problem, Limit limit) {
        return problem.users().get(limit.user()).zones().edgesMeters();
    }

    /** The limits that the policy gives up, as indices into the limits of its own {@link #problem}. */
    public static List<Integer> limitsOf(Policy policy) {
        return policy instanceof GivingUp some ? some.limits : List.of();
    }

    public static Policy baseOf(Policy policy) {
        return policy instanceof GivingUp some ? some.base : policy;
    }
}

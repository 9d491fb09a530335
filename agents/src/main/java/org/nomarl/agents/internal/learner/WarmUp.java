package org.nomarl.agents.internal.learner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.History;
import org.nomarl.models.internal.play.Episodes;
import org.nomarl.models.internal.play.Slot;

/** Plays random actions to measure the scales of rewards and features. It records nothing about any action. */
public final class WarmUp implements Episodes.Player {
    private static final int MOST_SAMPLES = 4096;

    private final Problem problem;
    private final UniformRandomProvider random;
    private final DoubleSummaryStatistics rewards = new DoubleSummaryStatistics();
    private final List<State> seen = new ArrayList<>();

    public WarmUp(Problem problem, long seed) {
        this.problem = problem;
        random = Seeds.stream(seed, Streams.WARM_UP);
    }

    @Override
    public JointAction[] act(State[] states, int[] histories) {
        JointAction[] actions = new JointAction[states.length];
        Arrays.setAll(actions, lane -> problem.randomAction(random));
        return actions;
    }

    @Override
    public void see(Slot slot) {
        rewards.accept(slot.reward());
        seen.add(slot.state());
    }

    public Scales scales() {
        double spread = rewards.getMax() - rewards.getMin();
        return new Scales(
                spread > 0 ? spread : 1,
                IntStream.range(0, problem.features().size())
                        .mapToObj(this::sample)
                        .toArray(double[][]::new));
    }

    private double[] sample(int feature) {
        double[] all = seen.stream()
                .mapToDouble(state -> state.feature(feature))
                .sorted()
                .toArray();
        int kept = Math.min(all.length, MOST_SAMPLES);
        return all.length == 0
                ? new double[] {
                    problem.features().get(feature).lowest(),
                    problem.features().get(feature).highest()
                }
                : IntStream.range(0, kept)
                        .mapToDouble(at -> all[(int) ((at + 0.5) * all.length / kept)])
                        .toArray();
    }

    /** Grades signals for a model-free learner's history by rate over power share, which needs no model. */
    public static int[] grades(Problem problem) {
        Map<Signal, Double> hardness = new LinkedHashMap<>();
        IntStream.range(0, problem.actionCount())
                .mapToObj(problem::action)
                .flatMap(action -> action.signals().stream())
                .filter(signal -> signal.power() > 0)
                .forEach(signal -> hardness.put(signal, signal.rate() / signal.power()));
        return graded(problem, hardness);
    }

    /** Returns a grade by signal id: each user's signals in equal groups of rising hardness, and 0 if not listed. */
    public static int[] graded(Problem problem, Map<Signal, Double> hardness) {
        int[] grades = new int[problem.signalCount()];
        Map<Integer, List<Signal>> byUser = hardness.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .collect(Collectors.groupingBy(Signal::user));
        for (List<Signal> easiestFirst : byUser.values()) {
            for (int rank = 0; rank < easiestFirst.size(); rank++) {
                grades[easiestFirst.get(rank).id()] = 1 + rank * History.GRADES / easiestFirst.size();
            }
        }
        return grades;
    }
}

package org.nomarl.agents.internal.experience;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.nomarl.agents.internal.Streams;
import org.nomarl.env.ActionTable;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Step;
import org.nomarl.env.internal.Seeds;
import org.nomarl.models.internal.play.Episodes;

/** Plays random actions to learn the sizes of rewards and features. It keeps nothing about any action. */
public final class FirstLook implements Episodes.Player {
    private static final int MOST_SAMPLES = 4096;

    private final Problem problem;
    private final UniformRandomProvider random;
    private final DoubleSummaryStatistics rewards = new DoubleSummaryStatistics();
    private final List<State> seen = new ArrayList<>();

    public FirstLook(Problem problem, long seed) {
        this.problem = problem;
        random = Seeds.stream(seed, Streams.FIRST_LOOK);
    }

    @Override
    public int[] act(State[] states, int[] histories) {
        return random.ints(states.length, 0, problem.actions().size()).toArray();
    }

    @Override
    public void see(int lane, State state, int history, int action, Step step, int nextHistory) {
        rewards.accept(step.reward());
        seen.add(state);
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

    /** Grades for a black box's memory: by the rate per share of the power, which the action table alone gives. */
    public static int[] grades(ActionTable table) {
        int width = table.superposedUsers();
        return Survey.graded(
                table,
                IntStream.range(0, table.size() * width)
                        .filter(at -> table.rate(at / width, at % width) * table.power(at / width, at % width) > 0),
                at -> table.rate(at / width, at % width) / table.power(at / width, at % width));
    }
}

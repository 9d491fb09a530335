package org.nomarl.planning.internal.pass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.Score;
import org.nomarl.models.TablePolicy;
import org.nomarl.planning.internal.model.AckModel;
import org.nomarl.planning.internal.model.Contexts;

/**
 * Backward induction (Bellman, 1957) on the Lagrangian: the optimal policy for any multipliers, with its score under
 * the model. The solver runs it on the true model, and model-based learners on a counted one. It is thread-safe.
 */
public final class BackwardPass {
    /** A greedy policy with its score under the model that it was computed from. */
    public record Greedy(TablePolicy policy, Score score) {}

    private final AckModel model;
    private final Options options;

    /** The pass chooses among the transmissions numbered in {@code actions}, and combines them across subchannels. */
    public BackwardPass(AckModel model, int[] actions) {
        this.model = model;
        options = new Options(model, actions);
    }

    /** The number of actions that are undominated in some context. */
    public int usefulActionCount() {
        return (int) Arrays.stream(options.byRow)
                .flatMap(Arrays::stream)
                .map(Options.Option::action)
                .distinct()
                .count();
    }

    /** The number of action values that one pass compares. */
    public long work() {
        return Arrays.stream(options.byRow).mapToLong(own -> own.length).sum()
                * options.live.stream().mapToLong(LiveStates::size).sum()
                * options.inner;
    }

    public Score score(Prices prices) {
        return score(prices, model.measures().priced());
    }

    /** The greedy policy's score with each throughput user's packets and the energy, which take longer to compute. */
    public Score wholeScore(Prices prices) {
        return score(prices, model.measures().size());
    }

    private Score score(Prices prices, int measures) {
        return new Induction(model, options, prices, measures).run(false, (slotsLeft, valueTables, actions) -> {});
    }

    /** The greedy policy as a table. The grid must put each of the model's contexts in a cell of its own. */
    public Greedy plan(Prices prices, FeatureGrid grid) {
        return plan(prices, grid, model.measures().priced());
    }

    /** The greedy policy as a table, with its {@link #wholeScore}. */
    public Greedy wholePlan(Prices prices, FeatureGrid grid) {
        return plan(prices, grid, model.measures().size());
    }

    private Greedy plan(Prices prices, FeatureGrid grid, int measures) {
        Problem problem = model.problem();
        StateSpace states = new StateSpace(problem);
        Contexts contexts = model.contexts();
        int histories = model.history().size();
        int[] tableOfContext = new int[contexts.size()];
        Arrays.setAll(tableOfContext, joint -> grid.cell(contexts.showing(new State(0), joint)));
        int[] table = new int[(int) (grid.size() * histories * states.size())];
        Score score = new Induction(model, options, prices, measures).run(true, (slotsLeft, valueTables, actions) -> {
            int[] standIns = options.live.get(slotsLeft).standIns(states.layerSize());
            for (int situation = 0; slotsLeft > 0 && situation < histories * contexts.size(); situation++) {
                int start = (tableOfContext[situation % contexts.size()] * histories + situation / contexts.size())
                                * states.size()
                        + (slotsLeft - 1) * standIns.length;
                int[] row = actions[situation / options.inner];
                for (int at = 0; at < standIns.length; at++) {
                    table[start + at] = row[standIns[at] * options.inner + situation % options.inner];
                }
            }
        });
        return new Greedy(new TablePolicy(states, grid, table, options.listed), score);
    }

    /** The optimal value V(s) of each reachable state. The model must have one context and no history. */
    public ToDoubleFunction<State> values(Prices prices) {
        List<double[]> layers = new ArrayList<>();
        new Induction(model, options, prices, model.measures().priced())
                .run(
                        false,
                        (slotsLeft, valueTables, actions) -> layers.add(IntStream.range(0, options.length(slotsLeft))
                                .mapToDouble(at -> prices.value(
                                        Arrays.stream(valueTables)
                                                .mapToDouble(valueTable -> valueTable[0][at])
                                                .toArray(),
                                        0,
                                        1))
                                .toArray()));
        return state -> layers.get(state.slotsLeft())[
                options.live.get(state.slotsLeft()).index(state.processStates())];
    }
}

package org.nomarl.planning.internal.mixing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.internal.Interruption;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.pass.Prices;

/**
 * Column generation for a constrained Markov decision process (Dantzig and Wolfe, 1960; Altman, 1999). The master
 * problem is a {@link MixtureProgram} over the policies found so far, called columns. Its dual variables λ are the
 * multipliers at which the oracle finds the next policy, until that policy no longer improves the mixture.
 *
 * @param <C> a column: a score with its policy, or with enough to rebuild that policy
 */
public final class ColumnGeneration<C extends ColumnGeneration.Column> {
    public interface Column {
        Score score();
    }

    /** The pricing problem: for each set of prices, a policy that maximises the Lagrangian, exactly or nearly. */
    public interface Oracle<C> {
        List<C> respond(List<Prices> prices);
    }

    /**
     * A trust region for the multipliers, as in the boxstep method (Marsten, Hogan and Blankenship, 1975). With
     * simulated or learned columns the master's duals are noisy and oscillate, so they are kept near a centre.
     *
     * @param scales {@code [limit]}, a typical size of each multiplier, which lets one that is 0 grow
     * @param reach the largest factor between a multiplier and its centre, apart from {@code scales}
     */
    public record Box(double[] centre, double[] scales, double reach) {
        /**
         * The master's dual variables, clipped to the box. If the master is infeasible they give only a direction, so
         * the limit with the largest dual times bound moves to the box's edge, and the others move in proportion.
         */
        public double[] multipliers(MixtureProgram.Weighting weighting, double[] bounds) {
            double[] duals = weighting.multipliers();
            double[] blame = IntStream.range(0, duals.length)
                    .mapToDouble(at -> duals[at] * Math.max(bounds[at], 1e-12))
                    .toArray();
            double most = Arrays.stream(blame).max().orElse(0) + Double.MIN_NORMAL;
            return IntStream.range(0, duals.length)
                    .mapToDouble(at -> {
                        double room = (reach - 1) * (centre[at] + scales[at]);
                        return weighting.feasible()
                                ? Math.max(centre[at] / reach, Math.min(centre[at] + room, duals[at]))
                                : centre[at] + room * blame[at] / most;
                    })
                    .toArray();
        }
    }

    private final MixtureProgram master;
    private final Oracle<C> oracle;
    private final List<C> columns = new ArrayList<>();
    private MixtureProgram.@Nullable Weighting weighting;

    public ColumnGeneration(MixtureProgram master, Oracle<C> oracle) {
        this.master = master;
        this.oracle = oracle;
    }

    public void add(C column) {
        Interruption.check();
        columns.add(column);
        master.add(column.score());
        weighting = null;
    }

    /** Adds the oracle's policies for these prices, and returns them. */
    public List<C> generate(Prices... prices) {
        List<C> found = oracle.respond(List.of(prices));
        found.forEach(this::add);
        return found;
    }

    public List<C> columns() {
        return Collections.unmodifiableList(columns);
    }

    /** The best weights of the columns so far, with the dual variables. */
    public MixtureProgram.Weighting weighting() {
        if (weighting == null) {
            weighting = master.solve();
        }
        return weighting;
    }

    /** The score of the best mixture so far. */
    public Score score() {
        return Score.mix(
                columns.stream().map(Column::score).toList(), weighting().weights());
    }

    /** Phase one: adds safer policies until a mixture is feasible or none helps. Returns whether one is feasible. */
    public boolean reachFeasibility(double tolerance, int mostColumns) {
        for (int added = 0; added < mostColumns && !weighting().feasible() && improves(0, tolerance); ) {
            added++;
        }
        return weighting().feasible();
    }

    /** Phase two: adds policies until one raises the mixture's Lagrangian by less than the relative tolerance. */
    public void improve(double tolerance, int mostColumns) {
        for (int added = 0; added < mostColumns && improves(1, tolerance); ) {
            added++;
        }
    }

    /** Asks for a policy at the dual variables, and adds it if its reduced cost shows that it helps. */
    private boolean improves(double rewardWeight, double tolerance) {
        Prices prices = new Prices(rewardWeight, weighting().multipliers());
        C found = oracle.respond(List.of(prices)).get(0);
        double reached = prices.value(score());
        boolean helps = prices.value(found.score()) > reached + tolerance * Math.abs(reached);
        if (helps) {
            add(found);
        }
        return helps;
    }
}

package org.nomarl.solver;

import java.util.stream.IntStream;
import org.nomarl.env.channel.Reports;
import org.nomarl.models.History;
import org.nomarl.models.Score;
import org.nomarl.planning.internal.pass.BackwardPass;
import org.nomarl.planning.internal.pass.Prices;
import org.nomarl.solver.internal.PlacementGrid;
import org.nomarl.solver.internal.PlanningModels;
import org.nomarl.solver.internal.TrueModel;

/** Estimates how far a grid, or a sampled law, puts the optimum off: by how the Lagrangian at its multipliers changes under other laws. */
record NumericalError(PlanningModels models, int[] offered, int resolution) {
    private static final int RESAMPLINGS = 3;
    private static final double STANDARD_ERRORS = 4;

    /** The solver stopped within {@code gap} of a grid's optimum, as a share. */
    double of(BackwardPass pass, Prices prices, Score score, Integration integration, double gap) {
        boolean sampled = integration.method() == Integration.Method.SAMPLED;
        if (!models.isGridded() && !sampled) {
            return 0;
        }
        double fine = lagrangian(pass, prices);
        double squares = IntStream.rangeClosed(1, sampled ? RESAMPLINGS : 0)
                .mapToDouble(seed -> Math.pow(lagrangian(models.at(resolution, seed), prices) - fine, 2))
                .sum();
        double placing = models.scenario().mobility() == null ? 0 : 1 / Math.sqrt(PlacementGrid.TRAFFIC_DRAWS);
        return STANDARD_ERRORS * Math.sqrt(squares / RESAMPLINGS / 2)
                + (models.isGridded()
                        ? Math.abs(fine - lagrangian(models.at(resolution / 2, 0), prices)) * shareOfChange()
                        : 0)
                + (gap + placing) * Math.max(1, score.objective());
    }

    /**
     * Halving a grid's step quarters its error, so the error is about a third of what halving changed. Half of it is stated, and
     * all of it on a coarse grid. The edge between an uplink's outcomes cuts across the cells of fresh reports, so there halving
     * only halves the error.
     */
    private double shareOfChange() {
        Reports reports = models.scenario().reports();
        boolean edged = models.scenario().problem().isUplink()
                && reports != null
                && reports.delay() == 0
                && !reports.isQuantised();
        return edged ? 2 : resolution < PlanningModels.FINE ? 1 : 0.5;
    }

    private double lagrangian(TrueModel channel, Prices prices) {
        return lagrangian(new BackwardPass(channel.model(History.none()), offered), prices);
    }

    private double lagrangian(BackwardPass pass, Prices prices) {
        return pass.score(prices).lagrangian(models.scenario().problem(), prices.multipliers());
    }
}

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

/** Estimates the optimum's numerical error from how its Lagrangian changes on a coarser grid or a resampled model. */
record NumericalError(PlanningModels models, int[] offered, int resolution) {
    private static final int RESAMPLINGS = 3;
    private static final double STANDARD_ERRORS = 4;

    /** The error in packets per episode. {@code gap} is the relative duality gap at which the solver stopped. */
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
                + (gap + placing) * Math.max(1, Math.abs(score.objective()));
    }

    /**
     * The stated error per unit of change between two grids. Halving the step quarters the error, leaving a third of
     * the change; to be safe, half is stated, or all on a coarse grid. With fresh unquantised uplink reports, decoding
     * boundaries cross the cells and halving only halves the error, so twice the change is stated.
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

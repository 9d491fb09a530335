package org.nomarl.solver;

import java.util.Optional;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.StateSpace;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.TablePolicy;
import org.nomarl.models.internal.cells.CellPlanner;
import org.nomarl.solver.internal.ChannelCells;

/** Backward induction where placements or reports are shown. */
final class CellInduction implements Induction {
    private final ChannelCells cells;
    private final int[] offered;
    private final CellPlanner planner;

    CellInduction(ChannelCells cells, int[] offered) {
        this.cells = cells;
        this.offered = offered;
        planner = new CellPlanner(cells.model(), offered);
    }

    @Override
    public Column solve(Prices prices) {
        return new Column(prices, planner.plan(prices.rewardWeight(), prices.multipliers(), null));
    }

    @Override
    public TablePolicy policy(Prices prices) {
        Problem problem = cells.model().problem();
        StateSpace states = new StateSpace(problem);
        FeatureGrid grid = cells.grid();
        int[] starts = IntStream.range(0, cells.model().size())
                .map(joint -> states.size() * grid.cell(problem.initialState().withFeatures(cells.features(joint))))
                .toArray();
        int[] table = new int[(int) (grid.size() * states.size())];
        planner.plan(prices.rewardWeight(), prices.multipliers(), (state, actions) -> {
            for (int joint = 0; joint < starts.length; joint++) {
                table[starts[joint] + state] = actions[joint];
            }
        });
        return new TablePolicy(states, grid, table);
    }

    @Override
    public int usefulActionCount() {
        return planner.usefulActionCount();
    }

    @Override
    public Optional<Induction> helper() {
        return Optional.of(new CellInduction(cells, offered));
    }
}

package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.internal.Observation;

/** Plays the action whose deliveries a Q-network values most, given what is shown of each user. */
public final class CellMenuPolicy extends NetworkPolicy {
    private final NetworkDesign design;
    private final QHead.Valuation valuation;
    private final CellMenus menus;

    public CellMenuPolicy(NetworkDesign design, FrozenNetwork network, QHead.Valuation valuation, CellMenus menus) {
        super(design.problem(), design.encoder(), network, design.head().outputCount());
        this.design = design;
        this.valuation = valuation;
        this.menus = menus;
    }

    @Override
    int choose(Observation observation, float[] outputs, int offset) {
        double[] partValues = new double[design.head().partCount()];
        design.head().partValues(observation.state(), valuation, outputs, offset, partValues);
        return menus.best(menus.cellsOf(observation), partValues);
    }

    @Override
    public void write(DataOutput out) throws IOException {
        design.writeWithFeatures(out);
        network().write(out);
        valuation.write(out);
        menus.write(out);
    }

    public static CellMenuPolicy read(DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        NetworkDesign design = NetworkDesign.readWithFeatures(in, problem, history);
        return new CellMenuPolicy(
                design,
                FrozenNetwork.read(in, design.encoder().size(), design.head().outputCount(), own),
                QHead.Valuation.read(in, problem),
                CellMenus.read(in, design, history));
    }
}

package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.History;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.internal.Observation;
import org.nomarl.models.internal.PolicyCodec;

/** Plays the entry of a menu whose parts a Q-network values most. */
public final class MenuPolicy extends NetworkPolicy {
    private final NetworkDesign design;
    private final QHead.Valuation valuation;
    private final List<ActionMenu> menus;

    /** There is one menu per history code. */
    public MenuPolicy(NetworkDesign design, FrozenNetwork network, QHead.Valuation valuation, List<ActionMenu> menus) {
        super(design.problem(), design.encoder(), network, design.head().outputCount());
        this.design = design;
        this.valuation = valuation;
        this.menus = List.copyOf(menus);
    }

    @Override
    int choose(Observation observation, float[] outputs, int offset) {
        double[] partValues = new double[design.head().partCount()];
        design.head().partValues(observation.state(), valuation, outputs, offset, partValues);
        ActionMenu menu = menus.get(observation.history());
        return menu.actions()[menu.best(partValues)];
    }

    @Override
    public void write(DataOutput out) throws IOException {
        design.write(out);
        network().write(out);
        valuation.write(out);
        for (ActionMenu menu : menus) {
            menu.write(out);
        }
    }

    public static MenuPolicy read(DataInput in, Problem problem, History history, @Nullable NetworkFactory own)
            throws IOException {
        NetworkDesign design = new NetworkDesign(
                problem, history, PolicyCodec.readActions(in, problem), in.readBoolean(), in.readBoolean());
        return readMenus(
                in,
                design,
                FrozenNetwork.read(in, design.encoder().size(), design.head().outputCount(), own),
                history);
    }

    /** Version 1 knew built-in ReLU networks only, and kept their widths among the design's fields. */
    public static MenuPolicy readVersion1(DataInput in, Problem problem, History history) throws IOException {
        int[] actions = PolicyCodec.readActions(in, problem);
        Architecture architecture = new Architecture(Binary.readInts(in), Nonlinearity.RELU, null);
        NetworkDesign design = new NetworkDesign(problem, history, actions, in.readBoolean(), in.readBoolean());
        return readMenus(
                in,
                design,
                architecture.freeze(design.encoder().size(), design.head().outputCount(), Binary.readFloats(in)),
                history);
    }

    private static MenuPolicy readMenus(DataInput in, NetworkDesign design, FrozenNetwork network, History history)
            throws IOException {
        QHead.Valuation valuation = QHead.Valuation.read(in, design.problem());
        List<ActionMenu> menus = new ArrayList<>();
        while (menus.size() < history.size()) {
            menus.add(ActionMenu.read(in, design.problem(), design.head().partCount()));
        }
        return new MenuPolicy(design, network, valuation, menus);
    }
}

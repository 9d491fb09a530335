package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.models.NetworkFactory;

/** The greedy policy of a network with a {@link FactoredHead}. */
public final class FactoredPolicy extends NetworkPolicy {
    static final int TAG = 8;

    private final FactoredHead head;
    private final Valuation valuation;
    private final Shortlists shortlists;

    public FactoredPolicy(FactoredHead head, FrozenNetwork network, Valuation valuation, Shortlists shortlists) {
        super(head.encoder(), network, head.size());
        this.head = head;
        this.valuation = valuation;
        this.shortlists = shortlists;
    }

    @Override
    JointAction[] chooseAll(List<Observation> observations) {
        Problem problem = encoder().problem();
        float[] outputs = outputs(observations);
        JointAction[] actions = new JointAction[observations.size()];
        Arrays.setAll(
                actions,
                row -> Shortlist.best(
                                problem,
                                shortlists.at(observations.get(row)),
                                head.marginalValues(
                                        observations.get(row).state(), valuation, outputs, row * head.size()))
                        .action(problem));
        return actions;
    }

    @Override
    void write(DataOutput out) throws IOException {
        out.writeByte(TAG);
        head.write(out);
        network().write(out);
        valuation.write(out);
        shortlists.write(out);
    }

    /** Reads the rest of a policy, after its head. */
    static FactoredPolicy read(DataInput in, FactoredHead head, @Nullable NetworkFactory own) throws IOException {
        return read(in, head, FrozenNetwork.read(in, head.encoder().size(), head.size(), own));
    }

    /** Reads the rest of a policy, after its head and network. */
    static FactoredPolicy read(DataInput in, FactoredHead head, FrozenNetwork network) throws IOException {
        Valuation valuation = Valuation.read(in, head.encoder().problem());
        return new FactoredPolicy(
                head,
                network,
                valuation,
                head.encoder().readsFeatures()
                        ? SituationShortlists.read(in, head, valuation.prices())
                        : Shortlists.ByHistory.read(in, head.encoder(), head.size()));
    }
}

package org.nomarl.models.internal.network;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.Lagrangian;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.internal.documents.Binary;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.internal.choice.Sections;
import org.nomarl.models.internal.choice.UserContexts;

/** The shortlists of a problem with features, made on demand from each service's counted success probabilities. */
public final class SituationShortlists implements Shortlists {
    private final UserContexts contexts;
    private final FactoredHead head;
    private final float[][][] shares;
    private final Sections<Shortlist> sections;

    /** Takes {@code shares} as {@code [user][service][joint situation * bands + band]}; unused ones may be empty. */
    public SituationShortlists(UserContexts contexts, FactoredHead head, Lagrangian prices, float[][][] shares) {
        this.contexts = contexts;
        this.head = head;
        this.shares = shares;
        sections = new Sections<>(
                contexts.problem(),
                head.encoder().actions(),
                IntStream.range(0, shares.length)
                        .map(user -> contexts.count(user) * contexts.memories())
                        .toArray(),
                situations -> signal -> miss(signal, situations),
                (effects, situations) ->
                        Shortlist.of(effects, head, prices, (signal, band) -> share(signal, band, situations)));
    }

    private double share(Signal signal, int band, int[] situations) {
        int situation = contexts.joint(contexts.bearingOn(signal), user -> situations[user]);
        return shares[signal.user()][contexts.service(signal)][situation * head.bands(signal) + band];
    }

    private double miss(Signal signal, int[] situations) {
        double miss = 1;
        for (int band = 0; band < head.bands(signal); band++) {
            miss -= share(signal, band, situations);
        }
        return miss;
    }

    @Override
    public List<Shortlist> at(Observation observation) {
        int[] situations = new int[shares.length];
        for (int user = 0; user < situations.length; user++) {
            situations[user] = contexts.situation(observation.state(), observation.history(), user);
        }
        return sections.in(situations);
    }

    @Override
    public void write(DataOutput out) throws IOException {
        Binary.write(out, contexts.grid().cuts());
        for (float[][] ofUser : shares) {
            for (float[] ofService : ofUser) {
                Binary.write(out, ofService);
            }
        }
    }

    static SituationShortlists read(DataInput in, FactoredHead head, Lagrangian prices) throws IOException {
        Problem problem = head.encoder().problem();
        FeatureGrid grid = new FeatureGrid(List.of(Binary.readRows(in)));
        Binary.require(
                grid.featureCount() == problem.features().size()
                        && problem.features().stream().allMatch(feature -> feature.user() >= 0),
                "it reads other features than it lists");
        UserContexts contexts = new UserContexts(problem, grid, head.encoder().history());
        float[][][] shares = new float[problem.users().size()][][];
        for (int user = 0; user < shares.length; user++) {
            shares[user] = new float[contexts.serviceCount(user)][];
            for (int service = 0; service < shares[user].length; service++) {
                shares[user][service] = Binary.readFloats(in);
            }
        }
        return new SituationShortlists(contexts, head, prices, shares);
    }
}

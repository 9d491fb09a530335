package org.nomarl.agents.internal.confirmation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.experience.SharedExperience;
import org.nomarl.env.Problem;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.models.internal.Binary;
import org.nomarl.models.internal.PolicyCodec;

/** The distinct greedy policies that a run keeps, each with its latest estimate. */
public final class Candidates {
    private static final int EARLY_CANDIDATES = 4;

    private final Problem problem;
    private final History history;
    private final Map<Policy, Score> kept = new LinkedHashMap<>();

    public Candidates(Problem problem, History history) {
        this.problem = problem;
        this.history = history;
    }

    public void add(Policy policy, Score estimate) {
        kept.put(policy, estimate);
    }

    public ScoredPolicies asAdded() {
        return scored(List.copyOf(kept.values()));
    }

    public ScoredPolicies rescored(SharedExperience experience) {
        return scored(kept.keySet().stream().map(experience.estimator(true)).toList());
    }

    private ScoredPolicies scored(List<Score> scores) {
        return new ScoredPolicies(
                kept.keySet().stream()
                        .map(policy -> Mixture.of(problem, history, policy))
                        .toList(),
                scores);
    }

    public void save(DataOutput out) throws IOException {
        out.writeInt(kept.size());
        for (Map.Entry<Policy, Score> entry : kept.entrySet()) {
            PolicyCodec.write(out, problem, history, entry.getKey());
            out.writeDouble(entry.getValue().throughput());
            Binary.write(out, entry.getValue().outage());
        }
    }

    public void restore(DataInput in, @Nullable NetworkFactory own) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            add(PolicyCodec.read(in, problem, history, own), new Score(in.readDouble(), Binary.readDoubles(in)));
        }
    }

    /** Keeps the few best policies that seem to keep the limits, for a learner that may give a user up and not recover. */
    public void addIfSafe(Policy policy, Score estimate) {
        if (estimate.keepsLimits(problem)) {
            add(policy, estimate);
        }
        if (kept.size() > EARLY_CANDIDATES) {
            kept.remove(Collections.min(
                            kept.entrySet(),
                            Comparator.comparingDouble(entry -> entry.getValue().throughput()))
                    .getKey());
        }
    }
}

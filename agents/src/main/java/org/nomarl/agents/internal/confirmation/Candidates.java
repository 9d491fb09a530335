package org.nomarl.agents.internal.confirmation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.nomarl.agents.internal.learner.Learner;
import org.nomarl.agents.internal.modelbased.Estimator;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Ladders;
import org.nomarl.models.History;
import org.nomarl.models.Mixture;
import org.nomarl.models.NetworkFactory;
import org.nomarl.models.Policy;
import org.nomarl.models.PolicyCodec;
import org.nomarl.models.Score;

/** The distinct greedy policies that a run keeps, each with its latest estimate. */
public final class Candidates {
    private static final int EARLY_CANDIDATES = 4;

    private static final int RIVALS = 30;
    /** Factors on the multipliers for rival policies. Most are below 1, as unlucky counts inflate the multipliers. */
    private static final double[] RIVALS_PRICES = Ladders.geometric(1 / 16.0, 4, 6);

    private static final int REDRAWS = 32;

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

    public ScoredPolicies rescored(Estimator estimator) {
        return scored(kept.keySet().stream().map(estimator::thoroughly).toList());
    }

    /**
     * Adds rival candidates for a {@link SteeredTrial}: the greedy policies of models drawn from the posterior. When
     * estimates rest on few decoding errors, every greedy policy so far may have overlooked the best action.
     */
    public ScoredPolicies withRivals(
            Estimator estimator, Learner learner, double[] multipliers, UniformRandomProvider random) {
        Set<Policy> policies = new LinkedHashSet<>(kept.keySet());
        for (int draw = 0; draw < RIVALS; draw++) {
            double factor = RIVALS_PRICES[draw % RIVALS_PRICES.length];
            learner.redrawnPolicy(MathArrays.scale(factor, multipliers), random).ifPresent(policies::add);
        }
        return new ScoredPolicies(
                mixtures(policies),
                policies.stream().map(estimator::thoroughly).toList(),
                policies.stream().map(estimator.redrawn(REDRAWS, random)).toList());
    }

    private List<Mixture> mixtures(Set<Policy> policies) {
        return policies.stream()
                .map(policy -> Mixture.of(problem, history, policy))
                .toList();
    }

    private ScoredPolicies scored(List<Score> scores) {
        return new ScoredPolicies(mixtures(kept.keySet()), scores);
    }

    public void save(DataOutput out) throws IOException {
        out.writeInt(kept.size());
        for (Map.Entry<Policy, Score> entry : kept.entrySet()) {
            PolicyCodec.encode(out, problem, history, entry.getKey());
            StoredScores.write(out, entry.getValue());
        }
    }

    public void restore(DataInput in, @Nullable NetworkFactory own, StoredScores scores) throws IOException {
        for (int left = in.readInt(); left > 0; left--) {
            add(PolicyCodec.decode(in, problem, history, own), scores.read(in, problem));
        }
    }

    /** Keeps the few best policies that seem feasible, in case the learner later abandons a user for good. */
    public void addIfSafe(Supplier<Policy> policy, Score estimate) {
        if (estimate.keepsLimits(problem)
                && (kept.size() < EARLY_CANDIDATES
                        || kept.values().stream().anyMatch(other -> other.objective() <= estimate.objective()))) {
            add(policy.get(), estimate);
        }
        if (kept.size() > EARLY_CANDIDATES) {
            kept.remove(Collections.min(
                            kept.entrySet(),
                            Comparator.comparingDouble(entry -> entry.getValue().objective()))
                    .getKey());
        }
    }
}

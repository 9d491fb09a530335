package org.nomarl.models;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Numbers;

/** A mixed policy (Altman, 1999): one component is drawn by its weight at the start of each episode. */
public record Mixture(Problem problem, History history, List<Mixture.Component> components) {
    public record Component(double weight, Policy policy) {
        public Component {
            Checks.range("weight", weight, 0, 1 + 1e-9);
        }
    }

    public Mixture {
        double sum = components.stream().mapToDouble(Component::weight).sum();
        if (Math.abs(sum - 1) > 1e-9) {
            throw new InvalidInputException("the components' weights sum to " + Numbers.exact(sum) + ", not 1");
        }
        components = List.copyOf(components);
    }

    public static Mixture of(Problem problem, Policy policy) {
        return of(problem, History.none(), policy);
    }

    public static Mixture of(Problem problem, History history, Policy policy) {
        return new Mixture(problem, history, List.of(new Component(1, policy)));
    }

    /** Flattens a weighted mixture of mixtures; equal policies become one component. */
    public static Mixture blend(List<Mixture> parts, double[] weights) {
        Map<Policy, Double> merged = new LinkedHashMap<>();
        for (int part = 0; part < weights.length; part++) {
            for (Component component : parts.get(part).components) {
                if (weights[part] * component.weight > 0) {
                    merged.merge(component.policy, weights[part] * component.weight, Double::sum);
                }
            }
        }
        List<Component> components = new ArrayList<>();
        merged.forEach((policy, weight) -> components.add(new Component(weight, policy)));
        return new Mixture(parts.get(0).problem, parts.get(0).history, components);
    }

    public boolean isRandomized() {
        return components.stream().anyMatch(component -> component.policy.isRandomized());
    }

    public Mixture map(Problem changed, UnaryOperator<Policy> change) {
        return new Mixture(
                changed,
                history,
                components.stream()
                        .map(part -> new Component(part.weight, change.apply(part.policy)))
                        .toList());
    }

    public double[] weights() {
        return components.stream().mapToDouble(Component::weight).toArray();
    }

    /** Draws the policy for one episode, given a uniform number from [0, 1). */
    public Policy draw(double uniform) {
        double left = uniform;
        for (Component component : components) {
            left -= component.weight;
            if (left < 0) {
                return component.policy;
            }
        }
        return components.get(components.size() - 1).policy;
    }

    /**
     * Refuses a problem whose states or actions differ, or that does not show the features that this policy reads.
     * Limits and the channel may differ, and a policy that reads no features fits whatever is shown.
     */
    public void checkFits(Problem other) {
        checkRules(other);
        if (!problem.features().isEmpty() && !featureNames(problem).equals(featureNames(other))) {
            throw new InvalidInputException("the policy reads " + featureNames(problem) + ", but the scenario shows "
                    + (other.features().isEmpty() ? "nothing beside the state" : featureNames(other)));
        }
    }

    private static String featureNames(Problem shown) {
        return shown.features().stream()
                .map(feature -> feature.name() + (feature.isDiscrete() ? "" : " (continuous)"))
                .collect(Collectors.joining(", "));
    }

    /** Refuses a problem whose states or actions differ, whatever it shows. */
    public void checkRules(Problem other) {
        List<String> differences = problem.differences(other);
        if (!differences.isEmpty()) {
            throw new InvalidInputException("the policy was made for other states or actions than the scenario has: "
                    + String.join("; ", differences));
        }
    }
}

package org.nomarl.experiments.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.User;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.Comparison;
import org.nomarl.experiments.internal.Outcome;
import org.nomarl.experiments.internal.chart.Figure;
import org.nomarl.experiments.internal.chart.StateMap;
import org.nomarl.models.Mixture;
import org.nomarl.models.Policy;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Regret;
import org.nomarl.solver.Solution;

/** Each learned policy beside the optimal one, marking the states in which it loses throughput. */
final class PolicyMaps {
    private static final int MOST_CELLS = 50;
    private static final int MOST_USERS = 4;
    private static final double LEAST_PROBABILITY = 1e-6;

    /** What a policy does in one cell, weighted by how often. */
    private static final class Visits {
        private final Map<Integer, Double> byAction = new TreeMap<>();
        private double probability;
        private double cost;
    }

    private final Scenario scenario;
    private final Problem problem;
    private final Solution optimum;
    private final Regret regret;

    private PolicyMaps(Scenario scenario, Solution optimum) {
        this.scenario = scenario;
        this.optimum = optimum;
        problem = scenario.problem();
        regret = new ExactSolver(scenario).regretAt(optimum.multipliers());
    }

    static List<Figure> figures(Comparison comparison) {
        List<List<Outcome>> learners = comparison.byMethod().values().stream()
                .filter(outcomes -> outcomes.get(0).training() != null)
                .toList();
        if (learners.isEmpty()
                || !comparison.problem().features().isEmpty()
                || comparison.optimum().isEmpty()) {
            return List.of();
        }
        PolicyMaps maps =
                new PolicyMaps(comparison.scenario(), comparison.optimum().get());
        return learners.stream()
                .map(outcomes -> outcomes.stream()
                        .sorted(Comparator.comparingDouble(
                                outcome -> outcome.score().throughput()))
                        .toList()
                        .get((outcomes.size() - 1) / 2))
                .flatMap(median -> IntStream.range(
                                0, Math.min(MOST_USERS, comparison.problem().limitCount()))
                        .mapToObj(limit -> maps.figure(median, limit)))
                .toList();
    }

    private Figure figure(Outcome outcome, int limit) {
        int packets = problem.reliableUser(limit).packets();
        int user = problem.userOfLimit(limit);
        double mostReward = IntStream.range(0, problem.actions().size())
                .map(action -> problem.reward(action, -1L))
                .max()
                .orElseThrow();
        StateMap map = new StateMap(
                problem.slots(),
                packets,
                (problem.slots() - 1) / MOST_CELLS + 1,
                packets / (MOST_CELLS + 1) + 1,
                mostReward,
                "packets left for " + Labels.user(problem, user));
        Map<String, List<StateMap.Cell>> panels = new LinkedHashMap<>();
        panels.put(
                outcome.method() + ", seed " + outcome.seed(),
                cells(requireNonNull(outcome.training()).policy(), map, limit));
        panels.put("optimal", cells(optimum.policy(), map, limit));
        boolean several = problem.limitCount() > 1;
        return map.figure(
                "policy-" + outcome.method() + (several ? "-user-" + (user + 1) : ""),
                "Learned and optimal policy: " + outcome.method() + (several ? ", " + Labels.user(problem, user) : ""),
                "The median seed. A cell gives the likeliest action's packets as reliable | throughput. "
                        + (several
                                ? "Other users' backlogs are averaged over. "
                                : "Faint cells are almost never reached. ")
                        + accounting(outcome.score()),
                panels);
    }

    /** The distance from the optimum is exactly the regret of the policy's choices plus the price of its unused allowance. */
    private String accounting(Score score) {
        if (!score.keepsLimits(problem)) {
            return "This policy breaks a limit; marks show where its choices are worse at the optimal multipliers.";
        }
        double margin = score.lagrangian(problem, optimum.multipliers()) - score.throughput();
        double gap = Math.max(0, optimum.score().throughput() - score.throughput());
        return "It is " + Numbers.fixed(gap, 3) + " packets from the optimum: "
                + Numbers.fixed(Math.max(0, gap - margin), 3) + " lost by its choices, in the marked cells, and "
                + Numbers.fixed(Math.max(0, margin), 3) + " by the outage allowance that it leaves unused.";
    }

    private List<StateMap.Cell> cells(Mixture policy, StateMap map, int limit) {
        Map<State, Visits> visited = new LinkedHashMap<>();
        new ExactScorer(scenario).visit(policy, (state, action, probability) -> {
            State cell = new State(
                    roundUp(state.slotsLeft(), map.slotsPerCell(), map.slots()),
                    roundUp(state.backlog(limit), map.packetsPerCell(), map.packets()));
            Visits visits = visited.computeIfAbsent(cell, unused -> new Visits());
            visits.byAction.merge(action, probability, Double::sum);
            visits.probability += probability;
            visits.cost += probability * regret.of(state, action);
        });
        visited.values().removeIf(visits -> visits.probability < LEAST_PROBABILITY);
        List<StateMap.Cell> cells = new ArrayList<>();
        visited.forEach((cell, visits) -> cells.add(new StateMap.Cell(
                cell.slotsLeft(),
                cell.backlog(0),
                visits.probability,
                visits.byAction.entrySet().stream()
                                .mapToDouble(share -> share.getValue() * problem.reward(share.getKey(), -1L))
                                .sum()
                        / visits.probability,
                label(
                        Collections.max(visits.byAction.entrySet(), Map.Entry.comparingByValue())
                                .getKey(),
                        limit),
                visits.cost)));
        if (problem.limitCount() == 1 && map.slotsPerCell() == 1 && map.packetsPerCell() == 1) {
            addUnvisited(policy, visited.keySet(), cells);
        }
        return cells;
    }

    /** The states that some other policy could reach, as the heaviest component plays them. */
    private void addUnvisited(Mixture policy, Set<State> visited, List<StateMap.Cell> cells) {
        Policy heaviest = Collections.max(policy.components(), Comparator.comparingDouble(Mixture.Component::weight))
                .policy();
        User user = problem.reliableUser(0);
        for (int slotsLeft = 1; slotsLeft <= problem.slots(); slotsLeft++) {
            for (int backlog = Math.max(0, user.packets() - user.maxRate() * (problem.slots() - slotsLeft));
                    backlog <= user.packets();
                    backlog++) {
                State state = new State(slotsLeft, backlog);
                if (!visited.contains(state)) {
                    int action = heaviest.action(state, 0);
                    cells.add(
                            new StateMap.Cell(slotsLeft, backlog, 0, problem.reward(action, -1L), label(action, 0), 0));
                }
            }
        }
    }

    private static int roundUp(int value, int step, int most) {
        return Math.min(most, (value + step - 1) / step * step);
    }

    private String label(int action, int limit) {
        return problem.actions().get(action).rates().get(problem.userOfLimit(limit)) + "|"
                + problem.reward(action, -1L);
    }
}

package org.nomarl.experiments.internal.comparison;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Action;
import org.nomarl.env.Feature;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.Zones;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.ChannelFeatures;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.experiments.internal.FeatureDraws;
import org.nomarl.experiments.internal.chart.ActionMap;
import org.nomarl.experiments.internal.chart.Axis;
import org.nomarl.models.FeatureGrid;
import org.nomarl.models.Mixture;
import org.nomarl.models.Score;
import org.nomarl.solver.ExactScorer;
import org.nomarl.solver.ExactSolver;
import org.nomarl.solver.Regret;
import org.nomarl.solver.Solution;
import org.nomarl.solver.Transfer;

/** Maps a learned policy's actions beside the optimal policy's, over states and over observed features. */
final class PolicyMaps {
    private static final int MOST_COLUMNS = 11;
    private static final int MOST_ROWS = 20;
    private static final int AGE_ROWS = 10;
    private static final int BINS = 8;
    private static final int MOST_USERS = 2;
    private static final double LEAST_PROBABILITY = 1e-5;
    private static final long SIMULATED_SLOTS = 300_000;

    /** Assigns each observation to a column or row. A negative column leaves the observation out. */
    private record Dimension(Axis axis, ToIntFunction<State> place) {}

    /** The actions that a policy takes in one cell, with their expected visits and regret per episode. */
    private static final class Visits {
        private final Map<Action, Double> byAction = new LinkedHashMap<>();
        private double probability;
        private double cost;
    }

    private final Scenario scenario;
    private final Problem problem;
    private final Optional<Solution> optimum;
    private final Optional<Regret> regret;

    PolicyMaps(Scenario scenario, Optional<Solution> optimum) {
        this.scenario = scenario;
        this.optimum = optimum;
        problem = scenario.problem();
        // Maps state the regret in packets, which is the objective's unit only without weights.
        regret = optimum.filter(unused -> problem.features().isEmpty() && !problem.isWeighted())
                .map(known -> new ExactSolver(scenario).regretAt(known.multipliers()));
    }

    List<ActionMap> of(Entry entry, Mixture policy) {
        Map<String, Mixture> panels = new LinkedHashMap<>(
                Map.of(entry.method() + (entry.learning().isPresent() ? ", seed " + entry.seed() : ""), policy));
        optimum.ifPresent(known -> panels.put("optimal", known.policy()));
        String id = "policy-" + Entry.fileName(entry.method());
        String reading =
                "Each cell gives the likeliest " + (problem.subchannels() > 1 ? "transmission to this user" : "action")
                        + " there; darker cells give " + (problem.evolving().isEmpty() ? "the reliable" : "this")
                        + " user more of the power, and blank ones are almost never reached. ";
        List<ActionMap> maps = new ArrayList<>();
        List<UserProcess> processes = problem.processes();
        for (UserProcess process : processes.size() > MOST_USERS ? processes.subList(0, 1) : processes) {
            String user = processes.size() > 1 ? "-user-" + (process.user() + 1) : "";
            maps.add(map(
                    id + user,
                    "Policy by state: " + entry.label() + user.replace("-user-", ", user "),
                    reading + accounting(entry.score()),
                    process.evolves() && !isStatus(process)
                            ? due(process)
                            : countdown("slots left", problem.slots(), State::slotsLeft),
                    isStatus(process) ? age(process) : backlog(process),
                    process,
                    panels));
        }
        int shown = problem.features().size();
        if (!processes.isEmpty() && shown > 1) {
            List<Integer> lastFirst =
                    IntStream.range(0, shown).map(at -> shown - 1 - at).boxed().toList();
            int own = lastFirst.stream()
                    .filter(at -> problem.features().get(at).user()
                            == processes.get(0).user())
                    .findFirst()
                    .orElse(0);
            int other = lastFirst.stream().filter(at -> at != own).findFirst().orElseThrow();
            maps.add(map(
                    id + "-shown",
                    "Policy by what is shown: " + entry.label(),
                    reading + (isStatus(processes.get(0)) ? "" : "Only slots with packets left to deliver count."),
                    feature(own),
                    feature(other),
                    processes.get(0),
                    panels));
        }
        return maps;
    }

    private boolean isStatus(UserProcess process) {
        return problem.users().get(process.user()).status();
    }

    /** A time axis. Time runs from left to right, so the slots count down. */
    private static Dimension countdown(String label, int most, ToIntFunction<State> slots) {
        int step = (most - 1) / MOST_COLUMNS + 1;
        return new Dimension(
                Axis.of(
                        label,
                        IntStream.iterate(most, left -> left > 0, left -> left - step)
                                .mapToObj(Integer::toString)
                                .toList()),
                state -> (most - slots.applyAsInt(state)) / step);
    }

    /** The time that a queue's oldest message has left, and a last column for the empty queue. */
    private Dimension due(UserProcess process) {
        Dimension waiting = countdown(
                "slots left for the oldest message",
                process.deadline(problem.slots()),
                state -> state.due(process.index()));
        List<String> columns = waiting.axis().categories();
        return new Dimension(
                Axis.of(
                        waiting.axis().label(),
                        Stream.concat(columns.stream(), Stream.of("–")).toList()),
                state -> state.backlog(process.index()) == 0
                        ? columns.size()
                        : waiting.place().applyAsInt(state));
    }

    /** Good policies keep ages small, so each small age has a row and the large ones share the last. */
    private Dimension age(UserProcess process) {
        int rows = Math.min(problem.slots(), AGE_ROWS);
        return new Dimension(
                Axis.of(
                        "user " + (process.user() + 1) + "'s age (slots)",
                        IntStream.rangeClosed(1, rows)
                                .mapToObj(age -> age + (age == rows && rows < problem.slots() ? "+" : ""))
                                .toList()),
                state -> Math.min(rows, process.backlog(state.of(process))) - 1);
    }

    private Dimension backlog(UserProcess process) {
        int packets = process.packets();
        int step = Math.max(1, (packets + MOST_ROWS - 2) / (MOST_ROWS - 1));
        return new Dimension(
                Axis.of(
                        "packets left for user " + (process.user() + 1),
                        IntStream.rangeClosed(0, (packets + step - 1) / step)
                                .mapToObj(row -> Integer.toString(Math.min(packets, row * step)))
                                .toList()),
                state -> (process.backlog(state.of(process)) + step - 1) / step);
    }

    private Dimension feature(int at) {
        Feature feature = problem.features().get(at);
        double[] centres = feature.levels().stream().mapToDouble(level -> level).toArray();
        if (!feature.isDiscrete() || centres.length > MOST_COLUMNS) {
            double[] drawn = FeatureDraws.sorted(scenario, at, 4000);
            double step = Math.max(1, Math.ceil((drawn[3900] - drawn[20]) / (BINS - 1)));
            centres = IntStream.range(0, BINS)
                    .mapToDouble(bin -> Math.floor(drawn[20]) + bin * step)
                    .toArray();
        }
        FeatureGrid grid = FeatureGrid.ofLevels(List.of(Feature.discrete("centres", centres)));
        String what = !feature.name().startsWith(ChannelFeatures.REPORT)
                ? feature.name().startsWith(Zones.FEATURE) ? "zone" : "mean SNR (dB)"
                : feature.isDiscrete() ? "report (level)" : "reported SNR (dB)";
        return new Dimension(
                Axis.of(
                        "user " + (feature.user() + 1) + "'s " + what,
                        Arrays.stream(centres)
                                .mapToObj(centre ->
                                        Numbers.exact(Math.rint(centre)).replace('-', '−'))
                                .toList()),
                state -> state.backlog(0) == 0 ? -1 : grid.interval(0, state.feature(at)));
    }

    /** Splits the gap to the optimum into the regret of the actions and the multipliers times the limits' slack. */
    private String accounting(Score score) {
        if (regret.isEmpty() || !score.keepsLimits(problem)) {
            return regret.isEmpty()
                    ? ""
                    : "This policy breaks a limit; outlined cells are worse than the optimum's at its multipliers.";
        }
        Solution known = optimum.orElseThrow();
        double margin = score.lagrangian(problem, known.multipliers()) - score.throughput();
        double gap = Math.max(0, known.score().throughput() - score.throughput());
        return "It is " + Numbers.fixed(gap, 3) + " packets from the optimum: "
                + Numbers.fixed(Math.max(0, gap - margin), 3)
                + " lost by its choices, mostly in any outlined cells, and " + Numbers.fixed(Math.max(0, margin), 3)
                + " by the " + (problem.limitsOnlyOutages() ? "outage " : "") + "allowance that it leaves unused.";
    }

    private ActionMap map(
            String id,
            String title,
            String caption,
            Dimension across,
            Dimension up,
            UserProcess process,
            Map<String, Mixture> panels) {
        List<ActionMap.Cell> cells = new ArrayList<>();
        panels.forEach((panel, policy) -> {
            Map<List<Integer>, Visits> visited = new LinkedHashMap<>();
            visit(policy, (state, action, probability) -> {
                Visits visits = visited.computeIfAbsent(
                        List.of(across.place().applyAsInt(state), up.place().applyAsInt(state)),
                        unused -> new Visits());
                visits.byAction.merge(shown(action, process), probability, Double::sum);
                visits.probability += probability;
                visits.cost += probability
                        * regret.map(known -> known.of(state, action)).orElse(0.0);
            });
            visited.forEach((place, visits) -> {
                if (visits.probability >= LEAST_PROBABILITY && place.get(0) >= 0) {
                    Action action = Collections.max(visits.byAction.entrySet(), Map.Entry.comparingByValue())
                            .getKey();
                    cells.add(new ActionMap.Cell(
                            panel,
                            place.get(0),
                            place.get(1),
                            label(action),
                            visits.probability,
                            action.powers().get(process.user()),
                            visits.cost));
                }
            });
        });
        return new ActionMap(id, title, caption.strip(), across.axis(), up.axis(), cells);
    }

    /** The action to show in a cell: with several subchannels, the transmission that serves the process's user. */
    private Action shown(JointAction action, UserProcess process) {
        int users = problem.users().size();
        return action.transmissions().stream()
                .filter(sent -> problem.subchannels() == 1 || (sent.served() >>> process.user() & 1) != 0)
                .findFirst()
                .map(sent -> effective(problem.actions().get(sent.number())))
                .orElseGet(() -> new Action(List.of(), Collections.nCopies(users, 0.0), Collections.nCopies(users, 0)));
    }

    /** Removes the users who get no power, so that actions which differ only in those users look the same. */
    private static Action effective(Action action) {
        return new Action(
                action.order().stream()
                        .filter(user -> action.powers().get(user) > 0)
                        .toList(),
                action.powers(),
                IntStream.range(0, action.rates().size())
                        .mapToObj(user ->
                                action.powers().get(user) > 0 ? action.rates().get(user) : 0)
                        .toList());
    }

    private String label(Action action) {
        return action.order().isEmpty()
                ? problem.subchannels() > 1 ? "not served" : "silence"
                : action.toString()
                        .replace("order ", "")
                        .replace(", powers", action.order().size() == 1 ? " alone;" : ";")
                        .replace(", rates", ";");
    }

    private void visit(Mixture policy, ExactScorer.ActionVisitor visitor) {
        Mixture fitted = Transfer.to(scenario, policy);
        if (ExactScorer.applies(scenario, fitted)) {
            new ExactScorer(scenario).visitActions(fitted, visitor);
            return;
        }
        long episodes = Math.max(1, SIMULATED_SLOTS / problem.slots());
        Delays.simulate(
                scenario, fitted, episodes, slot -> visitor.accept(slot.state(), slot.action(), 1.0 / episodes));
    }
}

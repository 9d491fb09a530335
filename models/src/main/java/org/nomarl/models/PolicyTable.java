package org.nomarl.models;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.nomarl.env.Feature;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Problem;
import org.nomarl.env.Signal;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.Arrivals;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.UserProcess;
import org.nomarl.env.internal.documents.Node;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;
import org.nomarl.env.internal.tables.ActionColumns;
import org.nomarl.env.internal.tables.CsvOutput;
import org.nomarl.env.internal.tables.FeatureColumns;
import org.nomarl.env.internal.tables.TableReader;
import org.nomarl.models.internal.actions.ActionList;

/** The CSV form of a policy, which any tool can write: one row per component, state and transmission. */
public final class PolicyTable {
    /** Hand-written weights are rounded, as in three times 0.333. */
    private static final double WEIGHT_ROUNDING = 2e-3;

    private static final long MOST_ENTRIES = 5L * SizeLimits.TABLE_STATES;

    /** One component. Its transmission numbers are {@code [state * subchannels + subchannel]}. */
    private record Part(double weight, int[] rows) {}

    private static final int NO_ROW = -2;

    private PolicyTable() {}

    private static List<String> columns(Problem problem) {
        List<String> columns = new ArrayList<>(List.of("component", "weight", "slots_left"));
        problem.processes().forEach(process -> columns.add(process.column()));
        columns.addAll(FeatureColumns.names(problem.features()));
        problem.processes().forEach(process -> process.details().forEach(detail -> columns.add(detail.name())));
        columns.addAll(ActionColumns.names(problem));
        return columns;
    }

    private static List<String> required(Problem problem) {
        List<String> optional = problem.processes().stream()
                .filter(process -> !process.needsDetails())
                .flatMap(process -> process.details().stream().map(UserProcess.Detail::name))
                .toList();
        return columns(problem.withFeatures(List.of())).stream()
                .skip(2)
                .filter(name -> !optional.contains(name))
                .toList();
    }

    /** Writes every state that the policy can reach under any acknowledgements, so the table suits any channel. */
    public static void write(Path file, Mixture mixture) {
        Problem problem = mixture.problem();
        if (mixture.isRandomized()) {
            throw new InvalidInputException(
                    "the policy draws its actions at random, so no table can hold it; it can only be played");
        }
        if (mixture.history().slots() > 0) {
            throw new InvalidInputException(
                    "this policy remembers earlier slots, and a policy table has no column for that; use the saved policy itself");
        }
        FeatureGrid grid = FeatureGrid.ofLevels(problem.features());
        if (problem.observationCount() > SizeLimits.TABLE_STATES) {
            throw new InvalidInputException("the scenario has " + Numbers.count(problem.observationCount())
                    + " states, above the limit of " + Numbers.count(SizeLimits.TABLE_STATES)
                    + " for a policy table; use the saved policy itself");
        }
        CsvOutput.write(file, columns(problem), output -> {
            int number = 0;
            for (Mixture.Component component : mixture.components()) {
                List<Object> start = List.of(++number, component.weight());
                visitReachable(problem, grid, component.policy(), (state, action) -> {
                    List<Object> row = new ArrayList<>(start);
                    row.add(state.slotsLeft());
                    problem.processes().forEach(process -> row.add(process.backlog(state.of(process))));
                    for (int at = 0; at < state.featureCount(); at++) {
                        row.add(FeatureColumns.cell(problem.features().get(at), state.feature(at)));
                    }
                    problem.processes()
                            .forEach(process -> Arrays.stream(process.details(state.of(process), state.slotsLeft()))
                                    .forEach(row::add));
                    ActionColumns.rows(problem, action)
                            .forEach(sent -> output.row(
                                    Stream.concat(row.stream(), sent.stream()).toList()));
                });
            }
        });
    }

    private static void visitReachable(
            Problem problem, FeatureGrid grid, Policy policy, BiConsumer<State, JointAction> rows) {
        List<double[]> shown = IntStream.range(0, (int) grid.size())
                .mapToObj(cell -> grid.levels(problem.features(), cell))
                .toList();
        Set<State> layer = Set.of(problem.beforeStart());
        for (int slotsLeft = problem.slots(); slotsLeft > 0; slotsLeft--) {
            int toGo = slotsLeft;
            Set<State> begun = new LinkedHashSet<>();
            layer.forEach(after -> Arrivals.forEach(
                    problem.evolving(),
                    after.processStates(),
                    toGo,
                    (next, probability) -> begun.add(problem.state(toGo, next))));
            State[] states = begun.stream()
                    .flatMap(state -> shown.stream().map(state::withFeatures))
                    .toArray(State[]::new);
            JointAction[] actions = policy.choose(problem, states, new int[states.length]);
            layer = new LinkedHashSet<>();
            for (int at = 0; at < states.length; at++) {
                rows.accept(states[at], actions[at]);
                long reliable = actions[at].signals().stream()
                        .filter(Signal::isReliable)
                        .mapToLong(signal -> 1L << signal.user())
                        .sum();
                for (long acks = 0, left = 1L << Long.bitCount(reliable);
                        left > 0;
                        left--, acks = (acks - reliable) & reliable) {
                    layer.add(problem.state(slotsLeft, problem.afterstates(states[at], actions[at], acks)));
                }
            }
        }
    }

    /** Reads a table. The policy uses only those of the problem's features that the table has columns for. */
    public static Mixture read(Path file, Problem problem) {
        try (InputFile input = InputFile.open(file)) {
            return read(input, problem);
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    static Mixture read(InputFile input, Problem problem) throws IOException {
        Path file = input.path();
        Map<String, Part> parts = new LinkedHashMap<>();
        TableReader table = TableReader.of(input, required(problem));
        required(problem).forEach(table::column);
        Problem shown = problem.withFeatures(featuresIn(table, problem));
        readRows(table, shown, parts);
        if (parts.isEmpty()) {
            throw table.error("the table has a header but no rows");
        }
        double sum = parts.values().stream().mapToDouble(Part::weight).sum();
        if (table.has("weight") && Math.abs(sum - 1) > WEIGHT_ROUNDING) {
            throw new InvalidInputException(
                    file + ": the components' weights sum to " + Numbers.brief(sum) + ", not 1");
        }
        List<Mixture.Component> components = new ArrayList<>();
        parts.forEach((name, part) -> components.add(new Mixture.Component(
                part.weight() / sum, namingGaps(file + ", component " + name, shown, table(shown, part.rows())))));
        return new Mixture(shown, History.none(), components);
    }

    private static List<Feature> featuresIn(TableReader table, Problem problem) {
        List<Feature> features = FeatureColumns.presentIn(table, problem.features());
        features.stream().filter(feature -> !feature.isDiscrete()).findFirst().ifPresent(feature -> {
            throw table.error(feature.name() + " is continuous in this scenario, so no table can list its values");
        });
        return features;
    }

    private static TablePolicy table(Problem problem, int[] rows) {
        int subchannels = problem.subchannels();
        ActionList list = new ActionList(subchannels == 1);
        int[] places = new int[rows.length / subchannels];
        Arrays.setAll(places, state -> {
            int[] own = Arrays.copyOfRange(rows, state * subchannels, (state + 1) * subchannels);
            return NumberUtils.max(own) == NO_ROW
                    ? TablePolicy.MISSING
                    : list.placeOf(problem.jointAction(
                            Arrays.stream(own).filter(number -> number >= 0).toArray()));
        });
        return new TablePolicy(
                new StateSpace(problem), FeatureGrid.ofLevels(problem.features()), places, list.listed());
    }

    private static JointPolicy namingGaps(String place, Problem problem, TablePolicy table) {
        return (states, histories) -> Node.empty(place).build(() -> table.choose(problem, states, histories));
    }

    private static void readRows(TableReader table, Problem problem, Map<String, Part> parts) {
        StateSpace states = new StateSpace(problem);
        ActionColumns actionColumns = new ActionColumns(problem, table);
        int[] columns = columns(problem).stream()
                .mapToInt(name -> table.has(name) ? table.column(name) : -1)
                .toArray();
        FeatureColumns featureColumns = new FeatureColumns(problem.features(), table);
        FeatureGrid grid = FeatureGrid.ofLevels(problem.features());
        int[][] detailColumns = problem.processes().stream()
                .map(process -> process.needsDetails()
                        ? process.details().stream()
                                .mapToInt(detail -> table.column(detail.name()))
                                .toArray()
                        : new int[0])
                .toArray(int[][]::new);
        int subchannels = problem.subchannels();
        while (table.next()) {
            // Without a weight column, weights are equal. Without a component column, the weight names the component.
            double weight = columns[1] < 0 ? 1 : table.number(columns[1]);
            if (weight < 0 || weight > 1) {
                throw table.error(columns[1], "between 0 and 1");
            }
            double number = columns[0] < 0 ? weight : Numbers.parse(table.cell(columns[0]));
            String name = Double.isNaN(number) ? Names.shorten(table.cell(columns[0])) : Numbers.exact(number);
            if (!parts.containsKey(name)
                    && (parts.size() + 1L) * problem.observationCount() * subchannels > MOST_ENTRIES) {
                throw table.error("components times states pass the limit of " + Numbers.count(MOST_ENTRIES));
            }
            Part part = parts.computeIfAbsent(
                    name,
                    unused -> new Part(
                            weight,
                            IntStream.range(0, ((int) problem.observationCount()) * subchannels)
                                    .map(place -> NO_ROW)
                                    .toArray()));
            if (part.weight() != weight) {
                throw table.error("component " + name + " has weight " + Numbers.exact(weight) + " here and "
                        + Numbers.exact(part.weight()) + " above");
            }
            int slotsLeft = table.integer(columns[2], 1, problem.slots());
            int[] own = problem.processes().stream()
                    .mapToInt(process -> stateIn(
                            table, process, slotsLeft, columns[3 + process.index()], detailColumns[process.index()]))
                    .toArray();
            State state = problem.state(slotsLeft, own).withFeatures(featureColumns.read());
            int first = (grid.cell(state) * states.size() + states.index(state)) * subchannels;
            int action = actionColumns.read();
            int index = first + actionColumns.subchannel(action);
            int earlier = part.rows()[index];
            for (int other = first; other < first + subchannels; other++) {
                if (other != index && part.rows()[other] >= 0) {
                    actionColumns.checkNotServed(
                            action, problem.action(part.rows()[other]).served(), "with " + state);
                }
            }
            if (earlier != NO_ROW && earlier != action) {
                throw table.error("component " + name + " already has another action for " + state
                        + (table.has("report_1") || table.has("distance_1")
                                ? "; report_k and distance_k count only where the scenario has reports or lists of distances"
                                : ""));
            }
            part.rows()[index] = action;
        }
    }

    /** One user's state in the table's current row. */
    private static int stateIn(TableReader table, UserProcess process, int slotsLeft, int column, int[] detailColumns) {
        int[] details = Arrays.stream(detailColumns)
                .map(own -> table.integer(own, 0, Integer.MAX_VALUE))
                .toArray();
        int state = process.stateShownAs(slotsLeft, table.integer(column, 0, process.packets()), details);
        if (state < 0) {
            throw table.error("user " + (process.user() + 1) + " cannot be in the state that "
                    + Stream.concat(
                                    Stream.of(process.column()),
                                    process.details().stream()
                                            .limit(details.length)
                                            .map(UserProcess.Detail::name))
                            .collect(Collectors.joining(", "))
                    + " give here, with " + slotsLeft
                    + " slots left; 'noma export' writes a table with the states that occur");
        }
        return state;
    }
}

package org.nomarl.models;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.State;
import org.nomarl.env.StateSpace;
import org.nomarl.env.internal.ActionColumns;
import org.nomarl.env.internal.CsvOutput;
import org.nomarl.env.internal.Limits;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.TableReader;
import org.nomarl.models.internal.PolicyGraph;

/** The CSV form of a policy: one row per component and state. Any tool can write it and have it scored exactly. */
public final class PolicyTable {
    /** Hand-written weights are rounded, as in three times 0.333. */
    private static final double WEIGHT_ROUNDING = 2e-3;

    private static final long MOST_ENTRIES = 5L * Limits.TABLE_STATES;

    private record Part(double weight, int[] actions) {}

    private PolicyTable() {}

    private static List<String> columns(Problem problem) {
        List<String> columns = new ArrayList<>(List.of("component", "weight", "slots_left"));
        columns.addAll(ActionColumns.perLimit("backlog_", problem));
        columns.addAll(ActionColumns.names(problem));
        return columns;
    }

    /** Writes every state that the policy can reach under any acknowledgements, so the table suits any channel. */
    public static void write(Path file, Mixture mixture) {
        Problem problem = mixture.problem();
        if (mixture.history().slots() > 0) {
            throw new InvalidInputException(
                    "this policy remembers earlier slots, and a policy table has no column for that; use the saved policy itself");
        }
        if (!StateSpace.fits(problem)) {
            throw new InvalidInputException(
                    "the scenario has " + Numbers.count(problem.stateCount()) + " states, above the limit of "
                            + Numbers.count(Limits.TABLE_STATES) + " for a policy table; use the saved policy itself");
        }
        CsvOutput.write(file, columns(problem), output -> {
            int number = 0;
            for (Mixture.Component component : mixture.components()) {
                List<Object> start = List.of(++number, component.weight());
                PolicyGraph.ofEveryOutcome(problem, component.policy()).visit((state, action, probability) -> {
                    List<Object> row = new ArrayList<>(start);
                    row.add(state.slotsLeft());
                    Arrays.stream(state.backlogs()).forEach(row::add);
                    row.addAll(ActionColumns.cells(problem.actions().get(action)));
                    output.row(row);
                });
            }
        });
    }

    public static Mixture read(Path file, Problem problem) {
        Map<String, Part> parts = new LinkedHashMap<>();
        try (TableReader table = TableReader.open(file, columns(problem))) {
            readRows(table, problem, parts);
            if (parts.isEmpty()) {
                throw table.error("the table has a header but no rows");
            }
        }
        double sum = parts.values().stream().mapToDouble(Part::weight).sum();
        if (Math.abs(sum - 1) > WEIGHT_ROUNDING) {
            throw new InvalidInputException(
                    file + ": the components' weights sum to " + Numbers.brief(sum) + ", not 1");
        }
        List<Mixture.Component> components = new ArrayList<>();
        parts.forEach((name, part) -> components.add(new Mixture.Component(
                part.weight() / sum,
                namingGaps(file + ", component " + name, new TablePolicy(new StateSpace(problem), part.actions())))));
        return new Mixture(problem, History.none(), components);
    }

    private static Policy namingGaps(String place, TablePolicy table) {
        return (state, history) -> {
            try {
                return table.action(state, history);
            } catch (InvalidInputException e) {
                throw new InvalidInputException(place + ": " + e.getMessage());
            }
        };
    }

    private static void readRows(TableReader table, Problem problem, Map<String, Part> parts) {
        StateSpace states = new StateSpace(problem);
        ActionColumns actionColumns = new ActionColumns(problem, table);
        int[] columns = columns(problem).stream().mapToInt(table::column).toArray();
        int[] backlog = new int[problem.limitCount()];
        while (table.next()) {
            double weight = table.number(columns[1]);
            if (weight < 0 || weight > 1) {
                throw table.error(columns[1], "between 0 and 1");
            }
            double number = Numbers.parse(table.cell(columns[0]));
            String name = Double.isNaN(number) ? Names.shorten(table.cell(columns[0])) : Numbers.exact(number);
            if (!parts.containsKey(name) && (parts.size() + 1L) * states.size() > MOST_ENTRIES) {
                throw table.error("components times states pass the limit of " + Numbers.count(MOST_ENTRIES));
            }
            Part part = parts.computeIfAbsent(
                    name,
                    unused -> new Part(
                            weight,
                            IntStream.range(0, states.size())
                                    .map(state -> TablePolicy.MISSING)
                                    .toArray()));
            if (part.weight() != weight) {
                throw table.error("component " + name + " has weight " + Numbers.exact(weight) + " here and "
                        + Numbers.exact(part.weight()) + " above");
            }
            Arrays.setAll(
                    backlog,
                    limit -> table.integer(
                            columns[3 + limit], 0, problem.reliableUser(limit).packets()));
            State state = new State(table.integer(columns[2], 1, problem.slots()), backlog);
            int action = actionColumns.read();
            int earlier = part.actions()[states.index(state)];
            if (earlier != TablePolicy.MISSING && earlier != action) {
                throw table.error("component " + name + " already has another action for " + state);
            }
            part.actions()[states.index(state)] = action;
        }
    }
}

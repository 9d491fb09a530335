package org.nomarl.env.internal.tables;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nomarl.env.Action;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/** The {@code order}, {@code power_k} and {@code rate_k} columns that logs and policy tables share. */
public final class ActionColumns {
    private static final int REMEMBERED_SPELLINGS = 100_000;

    private final Problem problem;
    private final TableReader table;
    private final int[] columns;
    private final Map<String, Integer> bySpelling = new HashMap<>();
    private final StringBuilder spelling = new StringBuilder();

    public ActionColumns(Problem problem, TableReader table) {
        this.problem = problem;
        this.table = table;
        this.columns = names(problem).stream().mapToInt(table::column).toArray();
        int users = problem.users().size();
        if (table.has("rate_" + (users + 1))) {
            throw table.error(
                    "there is a column rate_" + (users + 1) + ", but the scenario has only " + users + " users");
        }
    }

    public static List<String> names(Problem problem) {
        List<String> names = new ArrayList<>(List.of("order"));
        names.addAll(perUser("power_", problem));
        names.addAll(perUser("rate_", problem));
        return names;
    }

    public static List<String> perUser(String prefix, Problem problem) {
        return IntStream.rangeClosed(1, problem.users().size())
                .mapToObj(user -> prefix + user)
                .toList();
    }

    /** Column names that carry the number of each reliable user. */
    public static List<String> perPayload(String prefix, Problem problem) {
        return problem.reliable().stream()
                .map(payload -> prefix + (payload.user() + 1))
                .toList();
    }

    public static List<String> perLimit(String prefix, Problem problem) {
        return problem.limits().stream()
                .map(limit -> prefix + limit.columnSuffix())
                .toList();
    }

    public static List<Object> cells(Action action) {
        List<Object> cells = new ArrayList<>(List.of(action.orderText()));
        cells.addAll(action.powers());
        cells.addAll(action.rates());
        return cells;
    }

    /** Users from 0, out of text such as {@code 2>1}. */
    public static List<Integer> parseOrder(String text) {
        List<Integer> order = new ArrayList<>();
        for (String part : text.split("-?>|→", -1)) {
            double user = Numbers.parse(part);
            if (user != Math.rint(user) || user < 1 || user > SizeLimits.USERS) {
                throw new InvalidInputException(
                        "order '" + Names.shorten(text) + "' must be user numbers joined by '>', such as 2>1");
            }
            order.add((int) user - 1);
        }
        return order;
    }

    /** The action in the table's current row. */
    public int read() {
        spelling.setLength(0);
        for (int column : columns) {
            spelling.append(table.cell(column)).append('\n');
        }
        if (bySpelling.size() > REMEMBERED_SPELLINGS) {
            bySpelling.clear();
        }
        return bySpelling.computeIfAbsent(spelling.toString(), unused -> parse());
    }

    private int parse() {
        int users = problem.users().size();
        List<Double> powers = new ArrayList<>();
        List<Integer> rates = new ArrayList<>();
        for (int user = 0; user < users; user++) {
            // A user who is not in the order may be left blank.
            boolean blank = !table.cell(columns[0]).matches("(.*\\D)?" + (user + 1) + "(\\D.*)?");
            powers.add(blank && table.isMissing(columns[1 + user]) ? 0 : table.number(columns[1 + user]));
            rates.add(
                    blank && table.isMissing(columns[1 + users + user])
                            ? 0
                            : table.integer(columns[1 + users + user], 0, SizeLimits.PACKETS));
        }
        try {
            return problem.actions().indexOf(new Action(parseOrder(table.cell(columns[0])), powers, rates));
        } catch (InvalidInputException e) {
            throw table.error("the action is not in the scenario: " + e.getMessage());
        }
    }
}

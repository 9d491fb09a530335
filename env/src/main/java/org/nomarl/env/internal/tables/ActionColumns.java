package org.nomarl.env.internal.tables;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.Action;
import org.nomarl.env.ActionTable;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.JointAction;
import org.nomarl.env.Limit;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;

/**
 * The columns that logs and policy tables share: {@code order}, {@code power_k}, {@code rate_k} and, with several
 * subchannels, {@code subchannel}. An action has a row per transmission, or one row without an order if idle.
 */
public final class ActionColumns {
    /** The transmission number of an idle subchannel. */
    public static final int IDLE = -1;

    public static final String SUBCHANNEL = "subchannel";
    private static final int UNKNOWN = -2;
    private static final int REMEMBERED_SPELLINGS = 100_000;

    private static final Pattern NOT_DIGITS = Pattern.compile("\\D+");

    private final Problem problem;
    private final TableReader table;
    private final int[] columns;
    private final int subchannelColumn;

    /** Transmissions by a 64-bit hash of their cells, since parsing every row would take most of a long log's time. */
    private final LongIntHashMap bySpelling = new LongIntHashMap();

    public ActionColumns(Problem problem, TableReader table) {
        this.problem = problem;
        this.table = table;
        subchannelColumn = problem.subchannels() > 1 ? table.column(SUBCHANNEL) : -1;
        this.columns = ofTransmission(problem).stream().mapToInt(table::column).toArray();
        int users = problem.users().size();
        if (table.has("rate_" + (users + 1))) {
            throw table.error(
                    "there is a column rate_" + (users + 1) + ", but the scenario has only " + users + " users");
        }
    }

    public static List<String> names(Problem problem) {
        return Stream.concat(Stream.of(SUBCHANNEL).limit(problem.subchannels() - 1L), ofTransmission(problem).stream())
                .toList();
    }

    public static List<String> ofTransmission(Problem problem) {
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
        return problem.reliableProcesses().stream()
                .map(process -> prefix + (process.user() + 1))
                .toList();
    }

    /** Each limit's column of values. */
    public static List<String> ofLimits(Problem problem) {
        return problem.limits().stream().map(Limit::column).toList();
    }

    /** Each limit's column of multipliers. */
    public static List<String> ofMultipliers(Problem problem) {
        return ofLimits(problem).stream()
                .map(column -> "lambda_" + column.replaceFirst("^outage_", ""))
                .toList();
    }

    /** The action's rows, with cells in the order of {@link #names}. */
    public static List<List<Object>> rows(Problem problem, JointAction action) {
        int users = problem.users().size();
        List<Action> sent = action.transmissions().isEmpty()
                ? List.of(new Action(List.of(), Collections.nCopies(users, 0.0), Collections.nCopies(users, 0)))
                : Arrays.stream(action.numbers())
                        .mapToObj(problem.actions()::get)
                        .toList();
        List<List<Object>> rows = new ArrayList<>();
        for (Action transmission : sent) {
            List<Object> row = cells(transmission);
            if (problem.subchannels() > 1) {
                row.add(0, rows.size() + 1);
            }
            rows.add(row);
        }
        return rows;
    }

    public static List<Object> cells(Action action) {
        List<Object> cells = new ArrayList<>(List.of(action.orderText()));
        cells.addAll(action.powers());
        cells.addAll(action.rates());
        return cells;
    }

    /** Parses a decoding order such as {@code 2>1} into users numbered from 0. */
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

    /** The transmission in the table's current row, or {@link #IDLE}. */
    public int read() {
        long spelling = 0;
        for (int column : columns) {
            String cell = table.cell(column);
            for (int at = 0; at < cell.length(); at++) {
                spelling = mixed(spelling, cell.charAt(at));
            }
            spelling = mixed(spelling, '\n');
        }
        int known = bySpelling.getOrDefault(spelling, UNKNOWN);
        if (known != UNKNOWN) {
            return known;
        }
        if (bySpelling.size() > Math.max(REMEMBERED_SPELLINGS, problem.actionCount() + 1)) {
            bySpelling.clear();
        }
        int number = parse();
        bySpelling.put(spelling, number);
        return number;
    }

    private static long mixed(long hash, char letter) {
        return Long.rotateLeft((hash + letter) * 0x9E3779B97F4A7C15L, 29);
    }

    /** The current row's subchannel, from 0. An idle row need name none. */
    public int subchannel(int transmission) {
        boolean unnamed =
                transmission == IDLE && (table.isMissing(subchannelColumn) || table.number(subchannelColumn) == 0);
        return subchannelColumn < 0 || unnamed ? 0 : table.integer(subchannelColumn, 1, problem.subchannels()) - 1;
    }

    /** The bit mask of the users with a rate above 0. The table's arrays miss the cache less than a transmission's objects. */
    public long served(int transmission) {
        ActionTable actions = problem.actions();
        long served = 0;
        for (int position = 0; transmission != IDLE && position < actions.superposedUsers(); position++) {
            served |= actions.rate(transmission, position) > 0 ? 1L << actions.user(transmission, position) : 0;
        }
        return served;
    }

    /** Refuses a transmission to a user in {@code served}, whom other rows of its slot or state serve. */
    public void checkNotServed(int transmission, long served, String within) {
        long twice = served(transmission) & served;
        if (twice != 0) {
            throw table.error("user " + (Long.numberOfTrailingZeros(twice) + 1) + " is served twice " + within
                    + "; a user can have a rate above 0 on only one subchannel");
        }
    }

    private int parse() {
        int users = problem.users().size();
        List<Double> powers = new ArrayList<>();
        List<Integer> rates = new ArrayList<>();
        List<String> ordered = List.of(NOT_DIGITS.split(table.cell(columns[0]), -1));
        for (int user = 0; user < users; user++) {
            // A user who is not in the order may be left blank.
            boolean blank = !ordered.contains(String.valueOf(user + 1));
            powers.add(blank && table.isMissing(columns[1 + user]) ? 0 : table.number(columns[1 + user]));
            rates.add(
                    blank && table.isMissing(columns[1 + users + user])
                            ? 0
                            : table.integer(columns[1 + users + user], 0, SizeLimits.PACKETS));
        }
        if (subchannelColumn >= 0 && table.isMissing(columns[0])) {
            if (rates.stream().anyMatch(rate -> rate > 0)) {
                throw table.error("the order is empty, as for an idle slot, but a rate is above 0");
            }
            return IDLE;
        }
        try {
            return problem.actions().indexOf(new Action(parseOrder(table.cell(columns[0])), powers, rates));
        } catch (InvalidInputException e) {
            throw table.error("the action is not in the scenario: " + e.getMessage());
        }
    }
}

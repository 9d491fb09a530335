package org.nomarl.experiments.internal.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nomarl.experiments.internal.Table;

/**
 * One episode, slot by slot: the signals on each subchannel, drawn above each user's backlog or age.
 *
 * @param places the most users that are superposed on one subchannel
 * @param evolving whether messages arrive or ages grow, which adds arrows and scales to the rows
 */
public record Schedule(
        String id,
        String title,
        String caption,
        int slots,
        int subchannels,
        int places,
        boolean evolving,
        List<Schedule.Sent> sent,
        List<Schedule.Row> rows) {
    /** One user's signal. Indices count from 0, and {@code place} is the position in the decoding order. */
    public record Sent(int slot, int subchannel, int place, int user, int rate, boolean acknowledged) {}

    /** A reliable user's packets left, or a status user's age, before each slot and after the last. */
    public record Row(int user, boolean status, List<Integer> levels, List<Message> messages) {}

    /** A message that can be served from slot {@code arrival} to slot {@code deadline}, both counted from 0. */
    public record Message(int arrival, int deadline, int packets, Fate fate) {}

    public enum Fate {
        DELIVERED,
        LOST,
        /** Lost without one transmission to its user while it waited. */
        DROPPED
    }

    private record KeyEntry(String name, BiConsumer<Double, Double> symbol) {}

    /** More slots would be narrower than the arrows. */
    private static final int MOST_SLOTS_WITH_ARROWS = 60;

    private static final double LEFT = 25;
    private static final double TOP = 2;
    private static final double ROW = 8.6;
    private static final double GAP = 2.5;
    private static final double ARROW_HEAD = 2.6;
    private static final int RELIABLE = 0x0072b2;
    private static final int THROUGHPUT = 0xf3d9a4;
    private static final int WAITING = 0xb4cfe3;
    private static final int STATUS = 0x007a59;
    private static final int AGEING = 0xb5dfcf;
    private static final int LOST = 0xd55e00;
    private static final int DROPPED = 0xe8935a;
    private static final int RULE = 0xbbbbbb;
    private static final int NOTE = 0x666666;
    private static final double[] SOLID = {};

    public Figure figure() {
        Drawing drawing = new Drawing();
        Layout layout = new Layout();
        double bottom = drawRows(drawing, layout, drawSubchannels(drawing, layout) + 3);
        int stride = IntStream.of(1, 2, 5, 10, 20, 50)
                .filter(step -> step * layout.width > Typeface.width(String.valueOf(shown())) + 1.5)
                .findFirst()
                .orElse(shown() / 5);
        for (int slot = stride; slot <= shown(); slot += stride) {
            drawing.text(layout.x(slot - 0.5), bottom + 9, 0.5, String.valueOf(slot));
        }
        drawing.text(
                layout.x(shown() / 2.0),
                bottom + 19,
                0.5,
                shown() < slots ? "slot (the first " + shown() + " of " + slots + ")" : "slot");
        return new Figure(id, title, caption, drawing.endAt(drawKey(drawing, bottom + 24)), numbers());
    }

    /** A line for each signal. With traffic or ages there are further columns, and a line for each message. */
    private Table numbers() {
        List<String> header = new ArrayList<>(List.of(
                "slot", "subchannel", "place in the order", "user", "rate", "acknowledged", "packets left after"));
        header.addAll(evolving ? List.of("age", "packets arrived", "deadline", "fate") : List.of());
        Table numbers = new Table(header, new ArrayList<>());
        Consumer<List<?>> add = cells -> numbers.rows().add(cells.subList(0, header.size()));
        for (Sent one : sent) {
            Optional<Row> own = row(one.user());
            add.accept(List.of(
                    one.slot() + 1,
                    one.subchannel() + 1,
                    one.place() + 1,
                    one.user() + 1,
                    one.rate(),
                    one.acknowledged() ? 1 : 0,
                    own.filter(row -> !row.status())
                            .<Object>map(row ->
                                    Math.max(0, row.levels().get(one.slot()) - (one.acknowledged() ? one.rate() : 0)))
                            .orElse(""),
                    own.filter(Row::status)
                            .<Object>map(row -> row.levels().get(one.slot()))
                            .orElse(""),
                    "",
                    "",
                    ""));
        }
        for (Row own : evolving ? rows : List.<Row>of()) {
            own.messages()
                    .forEach(message -> add.accept(List.of(
                            message.arrival() + 1,
                            "",
                            "",
                            own.user() + 1,
                            "",
                            "",
                            "",
                            "",
                            message.packets(),
                            message.deadline() + 1,
                            message.fate().name().toLowerCase(Locale.ROOT))));
        }
        return numbers;
    }

    private Optional<Row> row(int user) {
        return rows.stream().filter(own -> own.user() == user).findFirst();
    }

    private int shown() {
        return evolving ? Math.min(slots, MOST_SLOTS_WITH_ARROWS) : slots;
    }

    /** The largest level that is drawn in this row, which fills the row's height. */
    private int peak(Row own) {
        return Collections.max(own.levels().subList(0, shown()));
    }

    /** Where the slots lie across the page. The right margin holds the rows' scales, or the marks of outages. */
    private final class Layout {
        final double right = Drawing.WIDTH
                - (evolving
                        ? 6
                                + Typeface.width(String.valueOf(rows.stream()
                                        .mapToInt(Schedule.this::peak)
                                        .max()
                                        .orElse(0)))
                        : 11);
        final double width = (right - LEFT) / shown();

        double x(double slot) {
            return LEFT + slot * width;
        }
    }

    /** Like the other parts of the figure, returns the y coordinate of its lower edge. */
    private double drawSubchannels(Drawing drawing, Layout layout) {
        double height = places * ROW + GAP;
        boolean numbered =
                sent.stream().allMatch(one -> Typeface.width(String.valueOf(one.user() + 1)) + 0.8 < layout.width);
        for (int subchannel = 0; subchannel < subchannels; subchannel++) {
            drawing.outline(RULE, 0.4, Drawing.box(LEFT, TOP + subchannel * height, layout.right - LEFT, height - GAP));
            drawing.text(LEFT - 3, TOP + (subchannel + 0.5) * height + 1.5, 1, String.valueOf(subchannel + 1));
        }
        for (Sent one : sent.stream().filter(any -> any.slot() < shown()).toList()) {
            drawCell(
                    drawing,
                    layout.x(one.slot()),
                    TOP + one.subchannel() * height + one.place() * ROW,
                    layout.width,
                    !one.acknowledged()
                            ? LOST
                            : row(one.user()).map(Schedule::servedColour).orElse(THROUGHPUT),
                    numbered ? String.valueOf(one.user() + 1) : "");
        }
        drawTitle(drawing, TOP, subchannels * height - GAP, "subchannel", "band");
        return TOP + subchannels * height;
    }

    private static int servedColour(Row own) {
        return own.status() ? STATUS : RELIABLE;
    }

    private static void drawTitle(Drawing drawing, double top, double height, String... longestFirst) {
        Arrays.stream(longestFirst)
                .filter(text -> Typeface.width(text) <= height + 4)
                .findFirst()
                .ifPresent(text -> drawing.upright(7.5, top + height / 2, 0.5, text));
    }

    /** Fills a box, or outlines it if it stands for a signal that was not acknowledged. */
    private static void drawBox(Drawing drawing, int colour, double x, double y, double width, double height) {
        if (colour == LOST) {
            drawing.outline(LOST, Math.min(0.8, width / 4), Drawing.box(x, y, width, height));
        } else {
            drawing.area(colour, 1, Drawing.box(x, y, width, height));
        }
    }

    private static void drawCell(Drawing drawing, double x, double y, double width, int colour, String label) {
        double inset = Math.min(0.4, width / 8);
        drawBox(drawing, colour, x + inset, y + 0.4, width - 2 * inset, ROW - 0.8);
        if (!label.isEmpty()) {
            drawing.text(
                    x + width / 2,
                    y + ROW - 1.5,
                    0.5,
                    label,
                    colour == RELIABLE || colour == STATUS ? 0xffffff : Drawing.INK);
        }
    }

    private double drawRows(Drawing drawing, Layout layout, double top) {
        // Arrows need more height, and a few users can have more still.
        double pitch = evolving ? Math.max(12, Math.min(28, 112.0 / rows.size())) : ROW;
        double height = evolving ? 0.8 * pitch : ROW - 1.2;
        double floor = top;
        for (boolean status : new boolean[] {false, true}) {
            double first = floor;
            for (Row own : rows.stream().filter(any -> any.status() == status).toList()) {
                floor += pitch;
                // The bars of a queue end below the arrows' heads.
                drawBars(drawing, layout, own, floor, evolving && !status ? height - ARROW_HEAD : height);
                drawMessages(drawing, layout, own, floor, height);
            }
            if (status) {
                drawTitle(drawing, first, floor - first, "age, by status user", "age");
            } else {
                drawTitle(drawing, first, floor - first, "packets left, by reliable user", "packets left", "user");
            }
        }
        return floor;
    }

    private void drawBars(Drawing drawing, Layout layout, Row own, double floor, double height) {
        drawing.text(LEFT - 3, floor - 1, 1, String.valueOf(own.user() + 1));
        double unit = height / Math.max(1, peak(own));
        int[] colours = new int[slots];
        Arrays.fill(colours, own.status() ? AGEING : WAITING);
        sent.stream()
                .filter(one -> one.user() == own.user())
                .forEach(one -> colours[one.slot()] = one.acknowledged() ? servedColour(own) : LOST);
        int[] dropped = new int[slots];
        own.messages().stream()
                .filter(message -> message.fate() == Fate.DROPPED)
                .forEach(message -> IntStream.rangeClosed(message.arrival(), message.deadline())
                        .forEach(slot -> dropped[slot] += message.packets()));
        for (int slot = 0; slot < shown(); slot++) {
            double bar = unit * own.levels().get(slot);
            if (own.levels().get(slot) > dropped[slot]) {
                drawBox(drawing, colours[slot], layout.x(slot), floor - bar, layout.width, bar);
            }
            if (dropped[slot] > 0) {
                drawBox(
                        drawing,
                        DROPPED,
                        layout.x(slot),
                        floor - unit * dropped[slot],
                        layout.width,
                        unit * dropped[slot]);
            }
        }
        drawing.line(RULE, 0.4, SOLID, LEFT, floor, layout.right, floor);
        if (evolving) {
            drawing.text(Drawing.WIDTH - 1, floor - height + 5.7, 1, String.valueOf(peak(own)), NOTE);
        }
    }

    /** The arrows follow real-time scheduling's convention: up at an arrival, and down at a deadline. */
    private void drawMessages(Drawing drawing, Layout layout, Row own, double floor, double height) {
        for (Message message : own.messages()) {
            double end = layout.x(message.deadline() + 1);
            if (evolving && message.arrival() < shown()) {
                drawArrow(drawing, layout.x(message.arrival()), floor, floor - height);
            }
            if (evolving && message.deadline() < shown()) {
                drawArrow(drawing, end, floor - height, floor);
            }
        }
        own.messages().stream()
                .filter(message -> message.fate() != Fate.DELIVERED && message.deadline() < shown())
                .forEach(message -> drawCross(
                        drawing, layout.x(message.deadline() + 1) + (evolving ? 0 : 5.5), floor - height / 2));
    }

    private static void drawArrow(Drawing drawing, double x, double from, double to) {
        double neck = to + Math.copySign(ARROW_HEAD, from - to);
        drawing.line(Drawing.INK, 0.45, SOLID, x, from, x, neck);
        drawing.area(Drawing.INK, 1, x, to, x - 1.3, neck, x + 1.3, neck);
    }

    /** A cross with a white rim, which keeps it visible on a bar. */
    private static void drawCross(Drawing drawing, double x, double y) {
        for (int colour : new int[] {0xffffff, LOST}) {
            for (double arm : new double[] {-2.4, 2.4}) {
                drawing.line(colour, colour == LOST ? 1.3 : 2.6, SOLID, x - 2.4, y - arm, x + 2.4, y + arm);
            }
        }
    }

    /** Explains the symbols that this episode can show. */
    private double drawKey(Drawing drawing, double top) {
        List<KeyEntry> entries = new ArrayList<>();
        BiConsumer<String, Integer> cell =
                (name, colour) -> entries.add(new KeyEntry(name, (x, y) -> drawCell(drawing, x, y, ROW, colour, "")));
        boolean reliable = rows.stream().anyMatch(own -> !own.status());
        if (reliable) {
            cell.accept("reliable user, acknowledged", RELIABLE);
            cell.accept("waiting", WAITING);
        }
        if (rows.stream().anyMatch(Row::status)) {
            cell.accept("status user, acknowledged", STATUS);
            cell.accept("ageing", AGEING);
        }
        if (sent.stream().anyMatch(one -> row(one.user()).isEmpty())) {
            cell.accept("throughput user, acknowledged", THROUGHPUT);
        }
        cell.accept("not acknowledged", LOST);
        if (reliable && evolving) {
            entries.add(new KeyEntry("arrival", (x, y) -> drawArrow(drawing, x + ROW / 2, y + ROW, y)));
            entries.add(new KeyEntry("deadline", (x, y) -> drawArrow(drawing, x + ROW / 2, y, y + ROW)));
        }
        if (reliable) {
            entries.add(new KeyEntry(
                    evolving ? "lost message" : "outage", (x, y) -> drawCross(drawing, x + ROW / 2, y + ROW / 2)));
        }
        if (rows.stream().flatMap(own -> own.messages().stream()).anyMatch(message -> message.fate() == Fate.DROPPED)) {
            cell.accept("dropped on purpose", DROPPED);
        }
        if (evolving) {
            entries.add(new KeyEntry(
                    "height of the row's tallest bar",
                    (x, y) -> drawing.text(
                            x + ROW / 2, y + ROW - 1.5, 0.5, String.valueOf(Math.min(9, peak(rows.get(0)))), NOTE)));
        }
        for (int at = 0; at < entries.size(); at++) {
            double x = 2 + at % 2 * (Drawing.WIDTH / 2 + 1);
            double y = top + Math.floorDiv(at, 2) * Drawing.LINE_HEIGHT;
            entries.get(at).symbol().accept(x, y);
            drawing.text(x + ROW + 3, y + ROW - 1.5, 0, entries.get(at).name());
        }
        return top + Math.ceil(entries.size() / 2.0) * Drawing.LINE_HEIGHT + 1;
    }
}

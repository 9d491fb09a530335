package org.nomarl.experiments.internal.chart;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nomarl.experiments.internal.Table;

/**
 * One episode, slot by slot: the signals on each subchannel, drawn above each reliable user's backlog.
 *
 * @param places the most users that are superposed on one subchannel
 */
public record Schedule(
        String id,
        String title,
        String caption,
        int slots,
        int subchannels,
        int places,
        List<Schedule.Sent> sent,
        List<Schedule.Backlog> backlogs) {
    /** One user's signal. Indices count from 0, and {@code place} is the position in the decoding order. */
    public record Sent(int slot, int subchannel, int place, int user, int rate, boolean acknowledged) {}

    /** A reliable user's packets left before each slot, and after the last. */
    public record Backlog(int user, List<Integer> packets) {}

    private static final double LEFT = 25;
    private static final double RIGHT = Drawing.WIDTH - 11;
    private static final double TOP = 2;
    private static final double ROW = 8.6;
    private static final double GAP = 2.5;
    private static final int RELIABLE = 0x0072b2;
    private static final int THROUGHPUT = 0xf3d9a4;
    private static final int WAITING = 0xb4cfe3;
    private static final int LOST = 0xd55e00;
    private static final int DROPPED = 0xe8935a;
    private static final int RULE = 0xbbbbbb;
    private static final double[] SOLID = {};

    public Figure figure() {
        Table numbers = new Table(
                "slot", "subchannel", "place in the order", "user", "rate", "acknowledged", "packets left after");
        sent.forEach(one -> numbers.add(
                one.slot() + 1,
                one.subchannel() + 1,
                one.place() + 1,
                one.user() + 1,
                one.rate(),
                one.acknowledged() ? 1 : 0,
                backlog(one.user())
                        .<Object>map(own -> own.packets().get(one.slot() + 1))
                        .orElse("")));
        Drawing drawing = new Drawing();
        double bottom = drawBacklogs(drawing, drawSubchannels(drawing) + 3);
        int stride = IntStream.of(1, 2, 5, 10, 20, 50)
                .filter(step -> step * width() > Typeface.width(String.valueOf(slots)) + 1.5)
                .findFirst()
                .orElse(slots / 5);
        for (int slot = stride; slot <= slots; slot += stride) {
            drawing.text(x(slot - 0.5), bottom + 9, 0.5, String.valueOf(slot));
        }
        drawing.text((LEFT + RIGHT) / 2, bottom + 19, 0.5, "slot");
        return new Figure(id, title, caption, drawing.endAt(drawKey(drawing, bottom + 24)), numbers);
    }

    private Optional<Backlog> backlog(int user) {
        return backlogs.stream().filter(own -> own.user() == user).findFirst();
    }

    private double width() {
        return (RIGHT - LEFT) / slots;
    }

    private double x(double slot) {
        return LEFT + slot * width();
    }

    /** Like the other parts of the figure, returns the y coordinate of its lower edge. */
    private double drawSubchannels(Drawing drawing) {
        double height = places * ROW + GAP;
        boolean numbered =
                sent.stream().allMatch(one -> Typeface.width(String.valueOf(one.user() + 1)) + 0.8 < width());
        for (int subchannel = 0; subchannel < subchannels; subchannel++) {
            drawing.outline(RULE, 0.4, Drawing.box(LEFT, TOP + subchannel * height, RIGHT - LEFT, height - GAP));
            drawing.text(LEFT - 3, TOP + (subchannel + 0.5) * height + 1.5, 1, String.valueOf(subchannel + 1));
        }
        for (Sent one : sent) {
            drawCell(
                    drawing,
                    x(one.slot()),
                    TOP + one.subchannel() * height + one.place() * ROW,
                    width(),
                    backlog(one.user()).isPresent() ? RELIABLE : THROUGHPUT,
                    one.acknowledged(),
                    numbered ? String.valueOf(one.user() + 1) : "");
        }
        drawTitle(drawing, TOP, subchannels * height - GAP, "subchannel", "band");
        return TOP + subchannels * height;
    }

    private static void drawTitle(Drawing drawing, double top, double height, String... longestFirst) {
        Arrays.stream(longestFirst)
                .filter(text -> Typeface.width(text) <= height + 4)
                .findFirst()
                .ifPresent(text -> drawing.upright(7.5, top + height / 2, 0.5, text));
    }

    private static void drawCell(
            Drawing drawing, double x, double y, double width, int colour, boolean acknowledged, String label) {
        double inset = Math.min(0.4, width / 8);
        double[] box = Drawing.box(x + inset, y + 0.4, width - 2 * inset, ROW - 0.8);
        if (acknowledged) {
            drawing.area(colour, 1, box);
        } else {
            drawing.outline(LOST, Math.min(0.8, width / 4), box);
        }
        if (!label.isEmpty()) {
            drawing.text(
                    x + width / 2,
                    y + ROW - 1.5,
                    0.5,
                    label,
                    acknowledged && colour == RELIABLE ? 0xffffff : Drawing.INK);
        }
    }

    private double drawBacklogs(Drawing drawing, double top) {
        double floor = top;
        for (Backlog own : backlogs) {
            floor += ROW;
            drawing.text(LEFT - 3, floor - 1, 1, String.valueOf(own.user() + 1));
            Map<Integer, Boolean> served = sent.stream()
                    .filter(one -> one.user() == own.user())
                    .collect(Collectors.toMap(Sent::slot, Sent::acknowledged));
            for (int slot = 0; slot < slots && own.packets().get(slot) > 0; slot++) {
                double height =
                        (ROW - 1.2) * own.packets().get(slot) / own.packets().get(0);
                Boolean acknowledged = served.get(slot);
                if (Boolean.FALSE.equals(acknowledged)) {
                    drawing.outline(
                            LOST, Math.min(0.8, width() / 4), Drawing.box(x(slot), floor - height, width(), height));
                } else {
                    drawing.area(
                            isDropped(own) ? DROPPED : acknowledged == null ? WAITING : RELIABLE,
                            1,
                            Drawing.box(x(slot), floor - height, width(), height));
                }
            }
            drawing.line(RULE, 0.4, SOLID, LEFT, floor, RIGHT, floor);
            if (own.packets().get(slots) > 0) {
                drawing.text(RIGHT + 3, floor - 1, 0, "×", LOST);
            }
        }
        drawTitle(drawing, top, floor - top, "packets left, by reliable user", "packets left", "user");
        return floor;
    }

    /** Whether the user's payload was lost without a single transmission to that user. */
    private boolean isDropped(Backlog own) {
        return own.packets().get(slots) > 0 && sent.stream().noneMatch(one -> one.user() == own.user());
    }

    private double drawKey(Drawing drawing, double top) {
        List<String> names = List.of(
                "reliable user, acknowledged",
                "throughput user, acknowledged",
                "not acknowledged",
                "waiting; × marks an outage",
                "dropped on purpose: never served");
        int[] colours = {RELIABLE, THROUGHPUT, LOST, WAITING, DROPPED};
        int entries = colours.length - (backlogs.stream().anyMatch(this::isDropped) ? 0 : 1);
        for (int at = 0; at < entries; at++) {
            double x = 2 + at % 2 * (Drawing.WIDTH / 2 - 4);
            double y = top + Math.floorDiv(at, 2) * Drawing.LINE_HEIGHT;
            drawCell(drawing, x, y, ROW, colours[at], colours[at] != LOST, "");
            drawing.text(x + ROW + 3, y + ROW - 1.5, 0, names.get(at));
        }
        return top + Math.ceil(entries / 2.0) * Drawing.LINE_HEIGHT + 1;
    }
}

package org.nomarl.experiments.internal.chart;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.env.internal.Numbers;
import org.nomarl.experiments.internal.Table;

/**
 * Policies side by side over slots left and packets left.
 *
 * @param slotsPerCell how many slots one column stands for; likewise {@code packetsPerCell} for rows
 * @param mostReward the packets in a slot that get the darkest shade
 */
public record StateMap(
        int slots, int packets, int slotsPerCell, int packetsPerCell, double mostReward, String backlogLabel) {
    /**
     * One cell, named by its highest slots left and packets left.
     *
     * @param probability how often an episode is here; 0 draws it faintly
     * @param reward the packets offered to throughput users
     * @param cost the packets per episode that the choice here loses
     */
    public record Cell(int slotsLeft, int backlog, double probability, double reward, String label, double cost) {}

    private static final int PANEL = 330;
    private static final int LEFT = 56;
    private static final int TOP = 28;
    private static final int GAP = 60;
    private static final int[] LIGHTEST = {0xde, 0xeb, 0xf7};
    private static final int[] DARKEST = {0x08, 0x51, 0x9c};
    private static final String COST = "#e69f00";
    private static final double LEAST_MARKED_COST = 5e-4;
    private static final int MOST_TICKS = 17;

    public Figure figure(String id, String title, String caption, Map<String, List<Cell>> panels) {
        Svg svg = new Svg();
        Table numbers = new Table(
                "policy",
                "slots left",
                backlogLabel,
                "probability",
                "packets offered to throughput users",
                "rates",
                "packets lost");
        double worstCost = panels.values().stream()
                .flatMap(List::stream)
                .mapToDouble(Cell::cost)
                .max()
                .orElse(0);
        int left = LEFT;
        for (Map.Entry<String, List<Cell>> panel : panels.entrySet()) {
            drawFrame(svg, left, panel.getKey());
            for (Cell cell : panel.getValue()) {
                drawCell(svg, left, cell, worstCost);
                numbers.add(
                        panel.getKey(),
                        cell.slotsLeft(),
                        cell.backlog(),
                        cell.probability(),
                        cell.reward(),
                        cell.label(),
                        cell.cost());
            }
            left += PANEL + GAP;
        }
        drawLegend(svg, worstCost);
        return new Figure(id, title, caption, svg.finish(left - GAP + 12, TOP + PANEL + 84, title), numbers);
    }

    private int columns() {
        return (slots - 1) / slotsPerCell + 1;
    }

    private int rows() {
        return (packets + packetsPerCell - 1) / packetsPerCell + 1;
    }

    private double cellWidth() {
        return (double) PANEL / columns();
    }

    private double cellHeight() {
        return (double) PANEL / rows();
    }

    /** Time runs from left to right, so slots left fall. */
    private double centreX(int left, int column) {
        return left + PANEL - (column + 0.5) * cellWidth();
    }

    private double centreY(int row) {
        return TOP + PANEL - (row + 0.5) * cellHeight();
    }

    private void drawFrame(Svg svg, int left, String name) {
        svg.add("rect", "x", left, "y", TOP, "width", PANEL, "height", PANEL, "fill", "none", "stroke", Svg.INK);
        svg.text(left + PANEL / 2.0, TOP - 9, "middle", name, Svg.INK, 14);
        for (int column = 0; column < columns(); column += 1 + columns() / (MOST_TICKS - 4)) {
            svg.text(
                    centreX(left, column),
                    TOP + PANEL + 16,
                    "middle",
                    Integer.toString(Math.min(slots, (column + 1) * slotsPerCell)));
        }
        for (int row = 0; row < rows(); row += 1 + (rows() - 1) / MOST_TICKS) {
            svg.text(left - 5, centreY(row) + 4, "end", Integer.toString(Math.min(packets, row * packetsPerCell)));
        }
        svg.text(left + PANEL / 2.0, TOP + PANEL + 35, "middle", "slots left");
        svg.upright(left - 36, TOP + PANEL / 2.0, backlogLabel);
    }

    private void drawCell(Svg svg, int left, Cell cell, double worstCost) {
        double x = centreX(left, (cell.slotsLeft() - 1) / slotsPerCell);
        double y = centreY((cell.backlog() + packetsPerCell - 1) / packetsPerCell);
        double depth = mostReward == 0 ? 0 : cell.reward() / mostReward;
        boolean visited = cell.probability() > 0;
        box(svg, x, y, 0.4, "fill", shade(depth), "fill-opacity", visited ? 1.0 : 0.2);
        if (cell.cost() >= LEAST_MARKED_COST) {
            double thickness = 1 + Math.min(2.5, cellHeight() / 8) * Math.sqrt(cell.cost() / worstCost);
            box(svg, x, y, thickness / 2, "fill", "none", "stroke", COST, "stroke-width", thickness);
        }
        if (cellHeight() >= 13 && cellWidth() >= 6.0 * cell.label().length() + 4) {
            svg.text(x, y + 4, "middle", cell.label(), !visited ? "#888888" : depth > 0.55 ? "#ffffff" : Svg.INK, 11);
        }
    }

    private void box(Svg svg, double x, double y, double inset, Object... paint) {
        Stream<Object> place = Stream.of(
                "x",
                x - cellWidth() / 2 + inset,
                "y",
                y - cellHeight() / 2 + inset,
                "width",
                cellWidth() - 2 * inset,
                "height",
                cellHeight() - 2 * inset);
        svg.add("rect", Stream.concat(place, Arrays.stream(paint)).toArray());
    }

    private static String shade(double depth) {
        return "#"
                + IntStream.range(0, 3)
                        .mapToObj(channel -> HexFormat.of().toHexDigits((byte)
                                Math.round(LIGHTEST[channel] + depth * (DARKEST[channel] - LIGHTEST[channel]))))
                        .collect(Collectors.joining());
    }

    private void drawLegend(Svg svg, double worstCost) {
        double y = TOP + PANEL + 56.0;
        svg.text(LEFT - 4, y + 11, "end", "0");
        for (int step = 0; step < 5; step++) {
            svg.add("rect", "x", LEFT + 16 * step, "y", y, "width", 16, "height", 14, "fill", shade(step / 4.0));
        }
        svg.text(LEFT + 85, y + 11, "start", Numbers.brief(mostReward) + " packets offered to throughput users");
        if (worstCost >= LEAST_MARKED_COST) {
            svg.add(
                    "rect",
                    "x",
                    LEFT + PANEL + GAP,
                    "y",
                    y,
                    "width",
                    22,
                    "height",
                    14,
                    "fill",
                    "none",
                    "stroke",
                    COST,
                    "stroke-width",
                    3);
            svg.text(
                    LEFT + PANEL + GAP + 30,
                    y + 11,
                    "start",
                    "costs throughput (at most " + Numbers.fixed(worstCost, 3) + " packets)");
        }
    }
}

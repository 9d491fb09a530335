package org.nomarl.experiments.internal.chart;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nomarl.experiments.internal.Table;

/** Policies side by side on a grid. A cell shows its likeliest action, darker with the reliable user's power. */
public record ActionMap(String id, String title, String caption, Axis across, Axis up, List<ActionMap.Cell> cells) {
    /**
     * One cell of one panel.
     *
     * @param probability the expected number of visits to the cell in an episode
     * @param power the reliable user's power share under the most probable action
     * @param cost the regret of the actions taken here, in packets per episode
     */
    public record Cell(
            String panel, int column, int row, String action, double probability, double power, double cost) {}

    private static final String LETTERS = "ABCDEFGHKLMNPQRSTUVWXYZabdefghnqrt23456789";
    private static final int MOST_KEYED = 12;
    private static final String OTHER = "•";
    private static final double TOP = 13;
    private static final double GAP = 6;
    private static final double LEAST_MARKED_COST = 2e-3;
    private static final int COST = 0xd55e00;

    /** Draws the maps of one report, in all of which a letter stands for the same action. */
    public static List<Figure> figures(List<ActionMap> maps) {
        Set<String> keyed = maps.stream()
                .flatMap(map -> byFrequency(map.cells.stream()).limit(MOST_KEYED))
                .collect(Collectors.toSet());
        List<String> lettered = byFrequency(maps.stream().flatMap(map -> map.cells.stream()))
                .filter(keyed::contains)
                .limit(LETTERS.length())
                .toList();
        return maps.stream().map(map -> map.figure(lettered)).toList();
    }

    private static Stream<String> byFrequency(Stream<Cell> cells) {
        return cells
                .collect(Collectors.groupingBy(Cell::action, TreeMap::new, Collectors.summingDouble(Cell::probability)))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey);
    }

    private Figure figure(List<String> lettered) {
        Table numbers = new Table("policy", across.label(), up.label(), "probability", "action", "packets lost");
        cells.forEach(cell -> numbers.add(
                cell.panel(),
                across.cell(cell.column()),
                up.cell(cell.row()),
                cell.probability(),
                cell.action(),
                cell.cost()));
        List<String> frequent = byFrequency(cells.stream()).limit(MOST_KEYED).toList();
        Map<String, String> keyed = new LinkedHashMap<>();
        IntStream.range(0, lettered.size())
                .filter(rank -> frequent.contains(lettered.get(rank)))
                .forEach(rank -> keyed.put(lettered.get(rank), LETTERS.substring(rank, rank + 1)));
        List<String> panels = cells.stream().map(Cell::panel).distinct().toList();
        Drawing drawing = new Drawing();
        double height = Math.max(100, 9.5 * up.categories().size());
        List<String> upTitle = Typeface.lines(up.label(), height + TOP);
        double left = Drawing.LINE_HEIGHT * upTitle.size()
                + 6
                + up.categories().stream().mapToDouble(Typeface::width).max().orElse(0);
        double width = (Drawing.WIDTH - 2 - left + GAP) / Math.max(1, panels.size()) - GAP;
        for (int line = 0; line < upTitle.size(); line++) {
            drawing.upright(7.5 + line * Drawing.LINE_HEIGHT, TOP + height / 2, 0.5, upTitle.get(line));
        }
        for (int row = 0; row < up.categories().size(); row++) {
            drawing.text(
                    left - 3,
                    TOP + height - (row + 0.5) * height / up.categories().size() + 2.8,
                    1,
                    up.categories().get(row));
        }
        for (String panel : panels) {
            drawPanel(drawing, panel, left + panels.indexOf(panel) * (width + GAP), width, height, keyed);
        }
        drawing.text(
                (left + Drawing.WIDTH) / 2,
                TOP + height + 21,
                0.5,
                Typeface.fitted(across.label(), Drawing.WIDTH - left));
        return new Figure(id, title, caption, drawing.endAt(drawKey(drawing, TOP + height + 25, keyed)), numbers);
    }

    private void drawPanel(
            Drawing drawing, String panel, double left, double width, double height, Map<String, String> keyed) {
        double cellWidth = width / across.categories().size();
        double cellHeight = height / up.categories().size();
        for (Cell cell : cells.stream().filter(one -> one.panel().equals(panel)).toList()) {
            double x = left + cell.column() * cellWidth;
            double y = TOP + height - (cell.row() + 1) * cellHeight;
            drawing.area(shade(cell.power()), 1, Drawing.box(x + 0.2, y + 0.2, cellWidth - 0.4, cellHeight - 0.4));
            if (cell.cost() >= LEAST_MARKED_COST) {
                drawing.outline(COST, 1.2, Drawing.box(x + 0.5, y + 0.5, cellWidth - 1, cellHeight - 1));
            }
            drawing.text(
                    x + cellWidth / 2,
                    y + cellHeight / 2 + 2.8,
                    0.5,
                    keyed.getOrDefault(cell.action(), OTHER),
                    cell.power() > 0.6 ? 0xffffff : Drawing.INK);
        }
        drawing.outline(Drawing.INK, 0.6, Drawing.box(left, TOP, width, height));
        drawing.text(left + width / 2, TOP - 4, 0.5, Typeface.fitted(panel, width));
        double free = left - GAP / 2;
        for (int column = 0; column < across.categories().size(); column++) {
            double half = Typeface.width(across.categories().get(column)) / 2;
            double centre = left + (column + 0.5) * cellWidth;
            if (centre - half >= free && centre + half <= left + width + 2) {
                drawing.text(centre, TOP + height + 10, 0.5, across.categories().get(column));
                free = centre + half + 2.5;
            }
        }
    }

    private static int shade(double power) {
        return (int) (0xe8 - 0xe0 * power) << 16 | (int) (0xf0 - 0x9f * power) << 8 | (int) (0xfa - 0x5e * power);
    }

    /** Returns the y coordinate of the key's lower edge. */
    private double drawKey(Drawing drawing, double top, Map<String, String> keyed) {
        List<String> lines = new ArrayList<>(keyed.keySet());
        if (cells.stream().anyMatch(cell -> !keyed.containsKey(cell.action()))) {
            lines.add("another action");
        }
        int columns = lines.stream().allMatch(line -> Typeface.width(line) < Drawing.WIDTH / 2 - 14) ? 2 : 1;
        drawing.text(2, top + 8, 0, "Key: decoding order; power shares; packets by user");
        for (int rank = 0; rank < lines.size(); rank++) {
            double x = 2 + rank % columns * Drawing.WIDTH / 2;
            double y = top + 18 + Math.floorDiv(rank, columns) * Drawing.LINE_HEIGHT;
            drawing.text(x, y, 0, keyed.getOrDefault(lines.get(rank), OTHER));
            drawing.text(x + 10, y, 0, Typeface.fitted(lines.get(rank), Drawing.WIDTH - 14));
        }
        return top + 12 + Math.ceil((double) lines.size() / columns) * Drawing.LINE_HEIGHT;
    }
}

package org.nomarl.env.channel.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Names;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.tables.Selection;
import org.nomarl.env.internal.tables.TableReader;

/** Reads vehicles' positions from a table: SUMO's own, or any with a time or frame, x and y. */
final class TrajectoryTable {
    interface Positions {
        /** Adds a position. The vehicle is empty if the table names none. */
        void add(double time, String vehicle, double east, double north);
    }

    private static final List<String> LONGITUDES = List.of("longitude", "lon", "vehicle_lon");

    /** The default names of each column. SUMO prefixes them with the kind of object that it wrote first. */
    private static final Map<String, List<String>> COLUMNS = Map.of(
            "time", List.of("timestep_time", "time", "timestep", "frame", "frame_id", "t", "timestamp", "timestamp_ms"),
            "vehicle", List.of("vehicle_id", "person_id", "id", "track_id", "vehicle"),
            "x",
                    Stream.concat(
                                    Stream.of("vehicle_x", "person_x", "container_x", "x", "x_center"),
                                    LONGITUDES.stream())
                            .toList(),
            "y", List.of("vehicle_y", "person_y", "container_y", "y", "y_center", "latitude", "lat", "vehicle_lat"));

    private static final Pattern ON_FOOT =
            Pattern.compile("(?i)person|container|pedestrian(/bicycle)?|DEFAULT_(PED|CONTAINER)TYPE");

    /** The time stamps that SUMO writes. With them, the columns time, id, x and y mark its plain header. */
    private static final Pattern SUMO_TIME = Pattern.compile("\\d+\\.\\d{2,}|(\\d+:){2,3}[\\d.]+");

    private final TableReader table;
    private final Map<String, String> named;
    private final String prefix;
    private final int[] kinds;
    private final int lane;
    private final int edge;
    private final boolean hasRows;
    private final boolean bySumo;

    TrajectoryTable(InputFile input, Map<String, String> named, Selection selection) throws IOException {
        this.named = named;
        table = TableReader.ofTrajectories(
                input,
                Stream.of("x", "y", "time").flatMap(key -> names(key).stream()).toList(),
                selection);
        prefix = Stream.of("vehicle_", "person_", "container_")
                .filter(start -> table.has(start + "x"))
                .findFirst()
                .orElse("");
        kinds = Stream.of(prefix + "tag", prefix + "type", "class", "agent_type")
                .filter(table::has)
                .mapToInt(table::column)
                .toArray();
        lane = table.has(prefix + "lane") ? table.column(prefix + "lane") : -1;
        edge = table.has(prefix + "edge") ? table.column(prefix + "edge") : -1;
        // A missing column is a likelier mistake than whatever is wrong with the first row.
        Stream.of("time", "x", "y").forEach(this::column);
        hasRows = table.next();
        bySumo = !prefix.isEmpty()
                || (table.name(0).equals("time")
                        && Stream.of("id", "x", "y")
                                .allMatch(name -> table.has(name)
                                        && table.name(table.column(name)).equals(name))
                        && (edge >= 0 || SUMO_TIME.matcher(table.cell(0)).matches()));
    }

    private List<String> names(String key) {
        return named.containsKey(key) ? List.of(named.get(key)) : requireNonNull(COLUMNS.get(key));
    }

    private int column(String key) {
        try {
            return table.column(names(key));
        } catch (InvalidInputException missing) {
            throw named.containsKey(key)
                    ? missing
                    : new InvalidInputException(
                            missing.getMessage() + "; name it in mobility, as in columns: {" + key + ": NAME}");
        }
    }

    boolean saysDegrees() {
        return Names.find(table.name(column("x")).replaceFirst("\\s*[(\\[].*", ""), LONGITUDES)
                        .isPresent()
                || unit().matches("deg(rees?)?|°");
    }

    /** The unit that the file states for its positions, or an empty text. */
    String unit() {
        String east = table.unit(column("x"));
        String north = table.unit(column("y"));
        if (!east.isEmpty() && !north.isEmpty() && LengthUnits.differ(east, north)) {
            throw table.error("x is in '" + east + "' and y in '" + north + "'; save both in one unit");
        }
        return east.isEmpty() ? north : east;
    }

    /** Whether the columns are those of the NGSIM recordings, which are in feet without saying so. */
    boolean looksLikeNgsim() {
        return Stream.of("Local_X", "Local_Y", "Frame_ID").allMatch(table::has);
    }

    /**
     * Reads all rows but those marked as pedestrians, and returns whether any had a lane. Rows with an edge and no lane
     * go to {@code laneless}: SUMO writes both pedestrians and the vehicles of a mesoscopic run that way.
     */
    boolean read(Positions vehicles, Positions laneless) {
        int time = column("time");
        int east = column("x");
        int north = column("y");
        int vehicle =
                named.containsKey("vehicle") || names("vehicle").stream().anyMatch(table::has) ? column("vehicle") : -1;
        boolean lanes = false;
        for (boolean more = hasRows; more; more = table.next()) {
            // A time step without vehicles leaves these cells empty.
            if ((!table.cell(east).isEmpty() || !table.cell(north).isEmpty())
                    && Arrays.stream(kinds)
                            .noneMatch(kind -> ON_FOOT.matcher(table.cell(kind)).matches())) {
                boolean onLane = lane >= 0 && !table.cell(lane).isEmpty();
                lanes |= onLane;
                (!onLane
                                        && (lane >= 0 || edge >= 0)
                                        && (edge < 0
                                                ? bySumo
                                                : !table.cell(edge).isEmpty())
                                ? laneless
                                : vehicles)
                        .add(
                                seconds(table.cell(time)).orElseThrow(() -> table.error(time, "a time")),
                                vehicle < 0 ? "" : table.cell(vehicle),
                                table.number(east),
                                table.number(north));
            }
        }
        return lanes;
    }

    /** Whether SUMO's header shows that there are pedestrians. */
    boolean beginsOnFoot() {
        return prefix.equals("person_") || prefix.equals("container_");
    }

    /** Whether the table is SUMO's, and any pedestrians would be in the vehicles' columns without a tag. */
    boolean mayHidePedestrians() {
        return bySumo && !table.has(prefix + "tag") && !(prefix.equals("vehicle_") && table.has("person_x"));
    }

    /** Parses a time: seconds, SUMO's {@code [days:]hours:minutes:seconds}, or a date and time. */
    private static OptionalDouble seconds(String text) {
        double seconds = 0;
        for (String part : text.replaceFirst("^(\\d{4})-(\\d\\d)-(\\d\\d)[T ]([^Z+]*).*", "$1:$2:$3:$4")
                .split(":", -1)) {
            seconds = 60 * seconds + Numbers.parse(part);
        }
        return Double.isNaN(seconds) ? OptionalDouble.empty() : OptionalDouble.of(seconds);
    }
}

package org.nomarl.env.channel.internal;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.nomarl.env.Checks;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.internal.Numbers;
import org.nomarl.env.internal.SizeLimits;
import org.nomarl.env.internal.files.InputFile;
import org.nomarl.env.internal.files.TextFiles;
import org.nomarl.env.internal.tables.Selection;

/**
 * Streams a SUMO floating-car file or a table of trajectories, and keeps the distances of nearby vehicles.
 *
 *
 * @param degrees whether the access point is given by longitude and latitude, as the file's positions must then be
 */
public record FloatingCarFile(boolean degrees, double x, double y, double radiusMeters) {
    private static final double METERS_PER_DEGREE = Math.toRadians(6_371_009);

    /** Coordinates that span less than this are taken for degrees: no road network is so small in metres. */
    private static final double WIDEST_DEGREES = 2;

    public static final List<String> COLUMNS = List.of("time", "vehicle", "x", "y");

    public FloatingCarFile {
        Checks.positive("radiusMeters", radiusMeters);
        if (degrees) {
            Checks.range("longitude", x, -180, 180);
            Checks.range("latitude", y, -90, 90);
        }
    }

    private final class Traffic {
        private final Path file;
        private final Map<Double, DoubleArrayList> byTime = new TreeMap<>();
        private final DoubleSummaryStatistics eastings = new DoubleSummaryStatistics();
        private final DoubleSummaryStatistics northings = new DoubleSummaryStatistics();
        private boolean saysDegrees;
        private boolean saysLength;
        private final double unit;
        private final Map<String, LongHashSet> timesOf = new HashMap<>();
        private int kept;
        private int repeats;

        Traffic(Path file, double unit) {
            this.file = file;
            this.unit = unit;
        }

        void add(double time, String vehicle, double east, double north) {
            eastings.accept(east);
            northings.accept(north);
            double meters = degrees
                    ? METERS_PER_DEGREE
                            * Math.hypot(Math.IEEEremainder(east - x, 360) * Math.cos(Math.toRadians(y)), north - y)
                    : unit * Math.hypot(east - x, north - y);
            if (meters <= radiusMeters
                    && !vehicle.isEmpty()
                    && !timesOf.computeIfAbsent(vehicle, unused -> new LongHashSet())
                            .add(Double.doubleToLongBits(time))) {
                repeats++;
            } else if (meters <= radiusMeters) {
                if (++kept > SizeLimits.TRACE_VALUES) {
                    throw new InvalidInputException(
                            file + ": has more than the limit of " + Numbers.count(SizeLimits.TRACE_VALUES)
                                    + " positions in range; narrow radiusMeters, or write fewer time steps");
                }
                byTime.computeIfAbsent(time, unused -> new DoubleArrayList()).add(meters);
            }
        }

        List<double[]> snapshots() {
            if (eastings.getCount() == 0) {
                throw new InvalidInputException(file + ": holds no vehicle positions; write it with sumo --fcd-output");
            }
            String extent = "x runs from " + Numbers.brief(eastings.getMin()) + " to "
                    + Numbers.brief(eastings.getMax()) + " and y from " + Numbers.brief(northings.getMin()) + " to "
                    + Numbers.brief(northings.getMax());
            boolean inDegrees = saysDegrees || (!saysLength && isAngle(eastings, 180) && isAngle(northings, 90));
            if (inDegrees != degrees) {
                throw new InvalidInputException(file + ": its positions are "
                        + (inDegrees ? "longitude and latitude" : "metres") + " (" + extent + "); give accessPoint as "
                        + (inDegrees ? "{longitude, latitude}" : "{x, y}"));
            }
            if (byTime.isEmpty()) {
                throw new InvalidInputException(file
                        + ": has too few vehicles in range: none comes within radiusMeters of accessPoint; " + extent);
            }
            return byTime.values().stream().map(DoubleArrayList::toArray).toList();
        }
    }

    private static boolean isAngle(DoubleSummaryStatistics values, double largest) {
        return values.getMin() >= -largest
                && values.getMax() <= largest
                && values.getMax() - values.getMin() < WIDEST_DEGREES;
    }

    /** For each time step with a vehicle in range, those vehicles' distances. */
    public List<double[]> read(Path file) {
        return read(file, Map.of(), OptionalDouble.empty(), Selection.ANY);
    }

    /** Reads with {@code columns} named by the keys in {@link #COLUMNS}, and any {@code metersPerUnit} that the user gave. */
    public List<double[]> read(
            Path file, Map<String, String> columns, OptionalDouble metersPerUnit, Selection selection) {
        Traffic traffic = new Traffic(file, metersPerUnit.orElse(1));
        try (InputFile input = InputFile.open(file)) {
            if (input.start().stripLeading().startsWith("<")) {
                input.text().skip(input.start().indexOf('<'));
                readXml(file, input.text(), traffic);
            } else {
                TrajectoryTable table = new TrajectoryTable(input, columns, selection);
                double unit = degrees || table.saysDegrees()
                        ? 1
                        : LengthUnits.metersPerUnit(
                                table,
                                metersPerUnit,
                                doubt -> selection.warnings().accept(file + ": " + doubt));
                traffic = readTable(file, table, unit, selection);
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
        if (traffic.repeats > 0) {
            selection
                    .warnings()
                    .accept(
                            file + ": " + Numbers.count(traffic.repeats)
                                    + " rows in range repeat a vehicle and its time, and are left out; is the time column right?");
        }
        return traffic.snapshots();
    }

    private Traffic readTable(Path file, TrajectoryTable table, double unit, Selection selection) {
        Traffic onLanes = new Traffic(file, unit);
        Traffic all = new Traffic(file, unit);
        onLanes.saysDegrees = table.saysDegrees();
        all.saysDegrees = onLanes.saysDegrees;
        onLanes.saysLength = LengthUnits.isKnown(table.unit());
        all.saysLength = onLanes.saysLength;
        boolean lanes = table.read(
                (time, vehicle, east, north) -> {
                    onLanes.add(time, vehicle, east, north);
                    all.add(time, vehicle, east, north);
                },
                all::add);
        if (!lanes && table.mayHidePedestrians() && all.eastings.getCount() > 0) {
            String advice = "; keep the attributes lane and edge, or send pedestrians to --person-fcd-output";
            if (table.beginsOnFoot()) {
                throw new InvalidInputException(
                        file + ": holds pedestrians, and no lane shows which rows are vehicles" + advice);
            }
            selection.warnings().accept(file + ": no row has a lane, so any pedestrians count as vehicles" + advice);
        }
        return lanes ? onLanes : all;
    }

    private static void readXml(Path file, BufferedReader text, Traffic traffic) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);

        try {
            XMLStreamReader xml = factory.createXMLStreamReader(text);
            for (int step = 0; xml.hasNext(); ) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT) {
                    step += xml.getLocalName().equals("timestep") ? 1 : 0;
                    if (step > 0 && xml.getLocalName().equals("vehicle")) {
                        traffic.add(step, "", coordinate(file, xml, "x"), coordinate(file, xml, "y"));
                    }
                }
            }
        } catch (XMLStreamException e) {
            if (e.getNestedException() instanceof IOException cause) {
                throw cause;
            }
            throw new InvalidInputException(file
                    + (e.getLocation() == null
                            ? ""
                            : ", line " + e.getLocation().getLineNumber()) + ": not valid XML, or cut short: "
                    + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
        } catch (java.util.MissingResourceException e) {
            // The JDK throws this when it lacks the message for an error in a document type.
            throw new InvalidInputException(file + ": not valid XML: its document type is damaged");
        }
    }

    private static double coordinate(Path file, XMLStreamReader xml, String name) {
        double value = Numbers.parse(String.valueOf(xml.getAttributeValue(null, name)));
        if (Double.isNaN(value)) {
            throw new InvalidInputException(file + ", line " + xml.getLocation().getLineNumber()
                    + ": a vehicle needs a number as its '" + name + "'");
        }
        return value;
    }

    /** The snapshots as one array, each preceded by its length. */
    public static double[] pack(List<double[]> snapshots) {
        return snapshots.stream()
                .flatMapToDouble(
                        vehicles -> DoubleStream.concat(DoubleStream.of(vehicles.length), Arrays.stream(vehicles)))
                .toArray();
    }

    public static List<double[]> unpack(double[] packed) {
        List<double[]> snapshots = new ArrayList<>();
        for (int at = 0; at < packed.length; at += 1 + (int) packed[at]) {
            snapshots.add(Arrays.copyOfRange(packed, at + 1, at + 1 + (int) packed[at]));
        }
        return snapshots;
    }
}

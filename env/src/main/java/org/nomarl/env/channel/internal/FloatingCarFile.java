package org.nomarl.env.channel.internal;

import com.carrotsearch.hppc.DoubleArrayList;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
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
import org.nomarl.env.internal.tables.TableReader;

/**
 * Streams a SUMO floating-car file, and keeps the distances of the vehicles near an access point.
 *
 * @param degrees whether the access point is given by longitude and latitude, as the file's positions must then be
 */
public record FloatingCarFile(boolean degrees, double x, double y, double radiusMeters) {
    private static final double METERS_PER_DEGREE = Math.toRadians(6_371_009);

    /** No road network is this small in metres, and hardly any is larger in degrees. */
    private static final double WIDEST_DEGREES = 2;

    private static final List<String> TIMES = List.of("timestep_time", "time", "timestep");
    private static final List<String> LONGITUDES = List.of("longitude", "lon", "vehicle_lon");
    private static final List<String> EASTINGS =
            Stream.concat(Stream.of("vehicle_x", "x"), LONGITUDES.stream()).toList();
    private static final List<String> NORTHINGS = List.of("vehicle_y", "y", "latitude", "lat", "vehicle_lat");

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
        private int kept;

        Traffic(Path file) {
            this.file = file;
        }

        void add(double time, double east, double north) {
            eastings.accept(east);
            northings.accept(north);
            double meters = degrees
                    ? METERS_PER_DEGREE
                            * Math.hypot(Math.IEEEremainder(east - x, 360) * Math.cos(Math.toRadians(y)), north - y)
                    : Math.hypot(east - x, north - y);
            if (meters <= radiusMeters) {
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
            boolean inDegrees = saysDegrees || (isAngle(eastings, 180) && isAngle(northings, 90));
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
        Traffic traffic = new Traffic(file);
        try (InputFile input = InputFile.open(file)) {
            if (input.start().stripLeading().startsWith("<")) {
                input.text().skip(input.start().indexOf('<'));
                readXml(file, input.text(), traffic);
            } else {
                readTable(
                        TableReader.of(
                                input,
                                Stream.of(TIMES, EASTINGS, NORTHINGS)
                                        .flatMap(List::stream)
                                        .toList()),
                        traffic);
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
        return traffic.snapshots();
    }

    private static void readTable(TableReader table, Traffic traffic) {
        int time = table.column(TIMES);
        int east = table.column(EASTINGS);
        int north = table.column(NORTHINGS);
        traffic.saysDegrees = !table.has("x") && LONGITUDES.stream().anyMatch(table::has);
        while (table.next()) {
            // A time step without vehicles, and a pedestrian, leave these cells empty.
            if (!table.cell(east).isEmpty() || !table.cell(north).isEmpty()) {
                traffic.add(
                        seconds(table.cell(time)).orElseThrow(() -> table.error(time, "a time")),
                        table.number(east),
                        table.number(north));
            }
        }
    }

    /** SUMO can also write a time as hours, minutes and seconds, with days ahead of them. */
    private static OptionalDouble seconds(String text) {
        double seconds = 0;
        for (String part : text.split(":", -1)) {
            seconds = 60 * seconds + Numbers.parse(part);
        }
        return Double.isNaN(seconds) ? OptionalDouble.empty() : OptionalDouble.of(seconds);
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
                        traffic.add(step, coordinate(file, xml, "x"), coordinate(file, xml, "y"));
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
            // The JDK lacks the text of one of its own complaints about a document type.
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

    /** The snapshots as one array, each behind its length. */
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

package org.nomarl.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;

/** How near priced plans come to the bound, and what the whole command takes. */
final class PlanFigures {
    private static final int SEEDS = 5;

    private PlanFigures() {}

    static void examples() {
        List.of("motorway", "city", "rush").forEach(name -> overSeeds(name, RandomCells.edited(name, Map.of())));
    }

    static void shown() {
        solve("highway", RandomCells.edited("highway", Map.of()));
        solve("city with reports", RandomCells.cityWithReports());
        solve("city with drawn distances", RandomCells.cityWithDrawnDistances());
    }

    /** Long horizons, energy, heavy load and traffic. The benchmarks run from the project's root. */
    static void hard() {
        solve("junction", RandomCells.edited("junction", Map.of()));
        overSeeds("city with 48 vehicles", RandomCells.documentOfCityWith(48));
        for (String name : List.of(
                "long-1000-slots", "energy-12-users", "energy-plan-zero", "energy-plan-unconfirmed", "clients-23")) {
            solve(
                    name,
                    new Json()
                            .putAll(Documents.read(Path.of("experiments/src/test/resources/inputs", name + ".json"))
                                    .plainFields())
                            .toString());
        }
    }

    static void random() {
        double[] shares = LongStream.range(0, 20)
                .mapToObj(seed -> RandomCells.draw(Runs.FIRST_SEED + seed, false))
                .mapToDouble(cell ->
                        solve(Documents.parse("scenario", cell).get("name").text(), cell))
                .sorted()
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "20 random scenarios: median %.2f%%, lowest %.2f%%%n",
                (shares[9] + shares[10]) / 2,
                shares[0]);
    }

    static void scaling() {
        for (int[] size : new int[][] {{8, 1}, {16, 1}, {32, 1}, {64, 1}, {8, 10}}) {
            String cell = RandomCells.scaledCity(size[0], size[1]);
            Problem problem = RandomCells.scenario(cell).problem();
            solve(
                    size[0] + " users, " + problem.slots() + " slots, " + problem.actionCount() + " transmissions, "
                            + problem.reliable().stream()
                                    .mapToLong(payload -> (payload.packets() + 1L) * problem.slots())
                                    .sum()
                            + " summed states",
                    cell);
        }
    }

    private static void overSeeds(String label, String scenario) {
        LongStream.range(Runs.FIRST_SEED, Runs.FIRST_SEED + SEEDS)
                .forEach(seed -> solve(label + ", seed " + seed, scenario, seed));
    }

    /** Returns the percentage of the bound, which is 0 for a plan that is not confirmed. */
    private static double solve(String label, String scenario) {
        return solve(label, scenario, Runs.FIRST_SEED);
    }

    private static double solve(String label, String scenario, long seed) {
        WholeCommand run = WholeCommand.run("solve", scenario, "--method", "priced", "--seed", Long.toString(seed));
        boolean confirmed = run.result().get("confirmed").flag();
        double share = 100 * run.number("throughput") / run.number("upperBound");
        System.out.printf(
                Locale.ROOT,
                "%s: %.3f of %.3f ± %.3f, %s, %s; %.1f s, %d MB%n",
                label,
                run.number("throughput"),
                run.number("upperBound"),
                run.number("upperBoundError"),
                Double.isNaN(share) ? "no objective" : String.format(Locale.ROOT, "%.2f%%", share),
                confirmed ? "confirmed" : "not confirmed",
                run.seconds(),
                run.megabytes());
        return confirmed ? share : 0;
    }
}

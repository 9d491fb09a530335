package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.env.internal.documents.Documents;
import org.nomarl.env.internal.documents.Json;
import org.nomarl.env.internal.documents.Node;

/** Opens a report in headless Chromium, through the WebDriver protocol on the loopback address. */
class BrowserIT {
    private static final String NAME = "<script>document.title='run'</script>";
    private static final String INSPECTION = """
    return {title: document.title, heading: document.querySelector('h1').textContent, scripts: document.scripts.length,
      requests: performance.getEntriesByType('resource').length,
      drawn: [...document.querySelectorAll('figure svg')].filter(chart => chart.getBoundingClientRect().height > 200
        && [...chart.querySelectorAll('polyline, polygon, path')].some(mark => mark.getBBox().width > 20)).length};
    """;

    @TempDir
    Path folder;

    private final HttpClient client = HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build();

    private static Optional<Path> onPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry, program))
                .filter(Files::isExecutable)
                .findFirst();
    }

    private String post(String address, Json body) throws Exception {
        HttpResponse<String> response = client.send(
                HttpRequest.newBuilder(URI.create(address))
                        .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return response.body();
    }

    private Node value(String address, Json body) throws Exception {
        return Documents.parse("reply", post(address, body)).get("value");
    }

    @Test
    void theReportDrawsItsChartsWithoutErrorsOrRequests() throws Exception {
        assumeTrue(
                onPath("chromium").isPresent() && onPath("chromedriver").isPresent(),
                "no browser: install Debian's chromium and chromium-driver to run this test");
        Cli.json(
                "compare",
                Cli.scenario(folder.resolve("s.json"), "paper", "\"paper\"", "\"" + NAME + "\""),
                "--agents",
                "q-learning",
                "--seeds",
                3,
                "--steps",
                100_000,
                "--episodes",
                2000,
                "--out",
                folder);
        int port = Installation.freePort();
        Path log = folder.resolve("driver.txt");
        Process driver = new ProcessBuilder("chromedriver", "--port=" + port)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Installation.await(driver, () -> Files.readString(log).contains("successfully"));
            String session = "http://127.0.0.1:" + port + "/session";
            session += "/" + value(session, capabilities()).get("sessionId").text();
            String report = folder.resolve("report.html").toUri().toString();
            post(session + "/url", new Json().put("url", report));
            Node page = value(
                    session + "/execute/sync",
                    new Json().put("script", INSPECTION).put("args", List.of()));
            try (Stream<Path> files = Files.list(folder)) {
                assertThat((long) page.get("drawn").integer())
                        .isGreaterThan(5)
                        .isEqualTo(files.filter(file -> file.toString().endsWith(".svg"))
                                .count());
            }
            assertThat(List.of(page.get("title").text(), page.get("heading").text()))
                    .allMatch(text -> text.startsWith(NAME));
            assertThat(List.of(
                            page.get("scripts").integer(), page.get("requests").integer()))
                    .containsOnly(0);
            assertThat(value(session + "/se/log", new Json().put("type", "browser"))
                            .items())
                    .isEmpty();
            assertThat(post(session + "/se/log", new Json().put("type", "performance")))
                    .contains("report.html")
                    .doesNotContainPattern("(https?|wss?)://");
        } finally {
            List<ProcessHandle> processes = Stream.concat(driver.descendants(), Stream.of(driver.toHandle()))
                    .toList();
            processes.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private static Json capabilities() {
        List<String> flags = new ArrayList<>(List.of(
                "--headless=new",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-first-run",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
        // Chromium refuses to start its sandbox as root, which is how containers run.
        if (System.getProperty("user.name").equals("root")) {
            flags.add("--no-sandbox");
        }
        return new Json()
                .put(
                        "capabilities",
                        new Json()
                                .put(
                                        "alwaysMatch",
                                        new Json()
                                                .put(
                                                        "goog:loggingPrefs",
                                                        Map.of("browser", "ALL", "performance", "ALL"))
                                                .put(
                                                        "goog:chromeOptions",
                                                        new Json()
                                                                .put(
                                                                        "binary",
                                                                        onPath("chromium")
                                                                                .orElseThrow())
                                                                .put("args", flags))));
    }
}

package org.nomarl.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nomarl.agents.CurvePoint;
import org.nomarl.agents.RunFolder;
import org.nomarl.agents.Settings;
import org.nomarl.agents.Trainer;
import org.nomarl.agents.TrainingListener;
import org.nomarl.agents.TrainingResult;
import org.nomarl.env.channel.NomaEnvironment;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Mixture;

/** What goes into a paper, and what can be watched while it is made. */
class ManuscriptTest {
    private static final double COLUMN_POINTS = 3.5 * 72;

    @TempDir
    Path folder;

    private static List<TextPosition> letters(PDDocument document) throws IOException {
        List<TextPosition> letters = new ArrayList<>();
        new PDFTextStripper() {
            @Override
            protected void processTextPosition(TextPosition letter) {
                letters.add(letter);
            }
        }.getText(document);
        return letters;
    }

    private List<Path> files(String suffix) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(suffix)).toList();
        }
    }

    @Test
    void everyChartIsAlsoAColumnWidePdfWithEmbeddedLegibleFonts() throws IOException {
        Cli.json(
                "compare",
                "spots",
                "--agents",
                "q-learning",
                "--steps",
                1_000_000,
                "--episodes",
                2000,
                "--out",
                folder);

        assertThat(files(".pdf"))
                .hasSameSizeAs(files(".svg"))
                .contains(folder.resolve("frontier-zoom.pdf"), folder.resolve("outage-by-distance-1.pdf"));
        for (Path file : files(".pdf")) {
            try (PDDocument document = Loader.loadPDF(file.toFile())) {
                assertThat((double) document.getPage(0).getMediaBox().getWidth())
                        .isCloseTo(COLUMN_POINTS, within(0.01));
                assertThat(document.getPage(0).getResources().getXObjectNames()).isEmpty();
                assertThat(letters(document))
                        .as(file.toString())
                        .hasSizeGreaterThan(20)
                        .allSatisfy(letter -> {
                            assertThat(letter.getFont().isEmbedded()).isTrue();
                            assertThat(Math.hypot(
                                            letter.getTextMatrix().getScaleX(),
                                            letter.getTextMatrix().getShearY()))
                                    .isGreaterThan(7.99);
                            assertThat((double) letter.getTextMatrix().getTranslateX())
                                    .isBetween(0.0, COLUMN_POINTS);
                        });
            }
        }
    }

    @Test
    void aLabelStaysTextInLatex() throws IOException {
        Path study = Files.writeString(folder.resolve("study.yaml"), """
                scenario: paper
                methods: [{method: optimal, label: '\\input{x} & 5% a_b $ # ~ ^'}]
                """);

        Cli.json("sweep", study, "--out", folder);

        assertThat(folder.resolve("verdict.tex"))
                .content(UTF_8)
                .contains("\\textbackslash{}input\\{x\\} \\& 5\\% a\\_b \\$ \\#")
                .doesNotContain("\\input", "~", "^");
    }

    @Test
    void aRunIsReportedWhileItGoesOnAndIsLeftAsItWas() throws IOException {
        List<Integer> rows = new ArrayList<>();
        List<Boolean> finished = new ArrayList<>();
        Scenario paper = Scenarios.example("paper");
        Trainer trainer = Trainer.of(
                "q-learning", Settings.defaults().with("steps", 100_000).with("rounds", 5));

        TrainingResult watched = trainer.train(
                new NomaEnvironment(paper), RunFolder.create(folder, paper.toJson()), new TrainingListener() {
                    @Override
                    public void round(CurvePoint point, Mixture greedy) {
                        if (rows.size() < 3) {
                            rows.add(org.assertj.core.util.Files.linesOf(
                                            folder.resolve("curve.csv").toFile(), UTF_8)
                                    .size());
                            finished.add(
                                    Cli.json("report", folder).get("finished").flag());
                        }
                    }
                });

        assertThat(rows).containsExactly(2, 3, 4);
        assertThat(finished).containsOnly(false);
        assertThat(Cli.json("report", folder).get("finished").flag()).isTrue();
        assertThat(watched.estimate().throughput())
                .isEqualTo(trainer.train(new NomaEnvironment(paper), TrainingListener.silent())
                        .estimate()
                        .throughput());
    }

    @Test
    void aTableMarksWhatIsNotExact() throws IOException {
        Path study = Files.writeString(
                folder.resolve("study.yaml"), "{scenario: jam, methods: [heuristic], episodes: 2000}");

        Cli.json("sweep", study, "--out", folder);

        assertThat(folder.resolve("verdict.tex")).content(UTF_8).containsPattern("heuristic .* \\$\\\\sim\\$1");
    }

    @Test
    void aFolderWithNothingToReportIsRefused() {
        Cli.run("report", folder).assertRefused("holds no run, comparison or study");
    }
}

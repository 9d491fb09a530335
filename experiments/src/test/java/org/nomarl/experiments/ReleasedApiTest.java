package org.nomarl.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.nomarl.agents.Agent;

/** A program written against any release must still compile and link. */
class ReleasedApiTest {
    /** What has gone, and what an old implementation of an interface would now lack. */
    private static List<String> breaks(Collection<String> released, Collection<String> now) {
        List<String> breaks = new ArrayList<>();
        released.stream()
                .filter(line -> !line.startsWith(PublicSurface.MUST_IMPLEMENT) && !now.contains(line))
                .forEach(line -> breaks.add("gone: " + line));
        for (String line : now) {
            String type = line.replaceFirst("^" + PublicSurface.MUST_IMPLEMENT + "(.*?)\\.\\w+\\(.*", "$1");
            if (released.contains("extensible " + type) && !released.contains(line)) {
                breaks.add("new duty: " + line);
            }
        }
        return breaks;
    }

    @Test
    void nothingThatWasReleasedHasGone() throws IOException {
        SortedSet<String> now = PublicSurface.lines();
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/released"))) {
            List<Path> releases = files.toList();
            assertThat(releases).isNotEmpty();
            for (Path release : releases) {
                assertThat(breaks(Files.readAllLines(release), now))
                        .as(release.toString())
                        .isEmpty();
            }
        }
    }

    @Test
    void aLostMethodAndANewAbstractOneAreBothBreaks() {
        SortedSet<String> released = PublicSurface.of(Agent.class);
        SortedSet<String> changed = new TreeSet<>(released);
        changed.removeIf(line -> line.contains("greedyPolicy"));
        changed.add(PublicSurface.MUST_IMPLEMENT + "org.nomarl.agents.Agent.more(int)");

        assertThat(breaks(released, changed))
                .containsExactly(
                        "gone: method org.nomarl.models.Policy org.nomarl.agents.Agent.greedyPolicy()",
                        "new duty: must implement org.nomarl.agents.Agent.more(int)");
    }
}

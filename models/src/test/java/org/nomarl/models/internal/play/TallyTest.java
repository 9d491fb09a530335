package org.nomarl.models.internal.play;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TallyTest {
    @Test
    void boundsAreClopperAndPearsons() {
        Tally tally = new Tally(2);
        IntStream.range(0, 100).forEach(episode -> tally.add(episode % 2, limit -> limit == 0 && episode < 5));
        assertThat(tally.lowerOutage(0, 0.025)).isCloseTo(0.016432, within(1e-6));
        assertThat(tally.upperOutage(0, 0.025)).isCloseTo(0.112835, within(1e-6));
        assertThat(tally.upperOutage(1, 0.01)).isCloseTo(1 - Math.pow(0.01, 0.01), within(1e-9));
        assertThat(tally.lowerOutage(1, 0.01)).isZero();
        assertThat(tally.throughputMargin(0.025)).isCloseTo(1.98422 * Math.sqrt(0.25 / 99), within(1e-5));
    }
}

package org.nomarl.planning.internal.certification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.nomarl.env.Problem;
import org.nomarl.env.channel.Scenarios;
import org.nomarl.models.Mixture;
import org.nomarl.models.internal.play.Tally;

class CertifierTest {
    /** Its one outage limit is 0.01. */
    private static final Problem ROAD = Scenarios.example("road").problem();

    private static final Mixture SAFE = Mixture.of(ROAD, (state, history) -> 0);
    private static final Mixture BOLD = Mixture.of(ROAD, (state, history) -> 1);

    /** The safe policy earns 1 and never fails. The bold one earns 3, and fails in every 50th episode. */
    private static Certifier certifier() {
        return new Certifier(
                ROAD,
                (policy, episodes) -> {
                    boolean bold = policy.equals(BOLD);
                    Tally tally = new Tally(ROAD);
                    LongStream.range(0, episodes)
                            .forEach(episode -> tally.add(bold ? 3 : 1, limit -> bold && episode % 50 == 0 ? 1 : 0));
                    return tally;
                },
                0.01);
    }

    @Test
    void theAnswerIsTheBestMixtureWhoseBoundIsWithinTheLimit() {
        Certifier certifier = certifier();
        Certifier.Certificate certificate = certifier
                .certify(own -> {
                    own.trial(SAFE, 1000, 0.005);
                    own.trial(BOLD, 10_000, 0.005);
                })
                .orElseThrow();
        double ofSafe = 1 - Math.pow(0.005, 1 / 1000.0);
        double ofBold = certifier.trials().get(1).upper().costs()[0];

        assertThat(ofBold).isBetween(0.0235, 0.0245);
        assertThat(certificate.confirmed()).isTrue();
        assertThat(certificate.mixture().mean().objective())
                .isCloseTo(1 + 2 * (0.01 - ofSafe) / (ofBold - ofSafe), within(1e-9));
        assertThat(certificate.mixture().episodes()).isEqualTo(11_000);
    }

    @Test
    void episodesThatOnlyExploreConfirmNothing() {
        Certifier.Certificate certificate = certifier()
                .certify(own -> {
                    own.explore(SAFE, 100_000);
                    own.trial(SAFE, 100, 0.01);
                })
                .orElseThrow();

        assertThat(certificate.confirmed()).isFalse();
    }

    @Test
    void noStrategyCanSpendMoreThanTheRisk() {
        Certifier certifier = certifier();
        certifier.trial(SAFE, 10, 0.006);

        assertThatThrownBy(() -> certifier.trial(SAFE, 10, 0.006)).isInstanceOf(IllegalStateException.class);
    }
}

package org.nomarl.env.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nomarl.env.Action;
import org.nomarl.env.Band;
import org.nomarl.env.Direction;
import org.nomarl.env.Problem;
import org.nomarl.env.Transmission;
import org.nomarl.env.User;
import org.nomarl.env.channel.internal.SnrLaw;
import org.nomarl.env.channel.internal.UplinkModel;
import org.nomarl.env.internal.Seeds;

class UplinkTest {
    /** The access point's rule as the model states it, with capacities. Returns who is decoded, as bits. */
    static long literal(Scenario scenario, Action action, double[] gains, UniformRandomProvider random) {
        double uses = scenario.slotSeconds() * scenario.bandwidthHz();
        IntToDoubleFunction received = user -> action.rates().get(user) == 0
                ? 0
                : scenario.meanSnr(user) * gains[user] * action.powers().get(user);
        long decoded = 0;
        for (int signal : action.order()) {
            double interference = 0;
            for (int other : action.order()) {
                interference += other == signal
                        ? 0
                        : received.applyAsDouble(other)
                                * ((decoded >> other & 1) == 1
                                        ? scenario.reception().residualInterference()
                                        : 1);
            }
            double sinr = received.applyAsDouble(signal) / (1 + interference);
            double bits =
                    action.rates().get(signal) * scenario.links().get(signal).packetBits();
            double spare = uses * Math.log1p(sinr) / Math.log(2) - bits;
            double doubt = scenario.reception().shortPackets()
                    ? ZigguratSampler.NormalizedGaussian.of(random).sample()
                            * Math.sqrt(uses * (1 - Math.pow(1 + sinr, -2)))
                            / Math.log(2)
                    : 0;
            decoded |= bits > 0 && spare >= doubt ? 1L << signal : 0;
        }
        return decoded;
    }

    private static Scenario scenario(String fading, int users, double residual, boolean shortPackets) {
        Fading measured = Fading.empirical(
                IntStream.range(0, 40).mapToDouble(at -> 10 * Math.sin(at)).toArray());
        IntFunction<Fading> law = user -> switch (fading) {
            case "rician" -> Fading.rician(3);
            case "nakagami" -> Fading.nakagami(0.7);
            case "measured" -> measured;
            case "mixed" -> user == 0 ? measured : Fading.rayleigh();
            default -> Fading.rayleigh();
        };
        Problem problem = new Problem(
                1,
                Collections.nCopies(users, User.throughput(List.of(0, 1, 2))),
                users,
                List.of(
                        List.of(1.0, 0.3, 0.6).subList(0, users),
                        List.of(0.0, 1.0, 1.0).subList(0, users)),
                Band.SINGLE.withDirection(Direction.UPLINK));
        return new Scenario(
                        "",
                        problem,
                        shortPackets ? 4e-5 : 1e-3,
                        1e6,
                        23,
                        IntStream.range(0, users)
                                .mapToObj(user ->
                                        new Link(2e-8 / (1 + 2 * user), -70, shortPackets ? 30 : 700, law.apply(user)))
                                .toList())
                .withReception(new Reception(residual, shortPackets));
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "2, 0.1", "3, 0", "3, 0.05"})
    void theReceiverDecodesWhatALiteralOneDoes(int users, double residual) {
        Scenario scenario = scenario("rayleigh", users, residual, false);
        Receiver receiver = new Receiver(scenario);
        UniformRandomProvider random = Seeds.stream(1);
        for (int trial = 0; trial < 20_000; trial++) {
            int number = random.nextInt(scenario.problem().actionCount());
            double[] gains = random.doubles(users).map(draw -> -Math.log(draw)).toArray();
            assertThat(receiver.acks(number, gains)
                            & scenario.problem().action(number).served())
                    .isEqualTo(literal(scenario, scenario.problem().actions().get(number), gains, random));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "rayleigh, 2, 0, false, INTEGRATED",
        "rician, 2, 0.05, false, INTEGRATED",
        "nakagami, 2, 0, false, INTEGRATED",
        "mixed, 2, 0.05, false, EXACT",
        "measured, 3, 0.05, false, EXACT",
        "rayleigh, 3, 0.05, false, SAMPLED",
        "rician, 2, 0.05, true, SAMPLED"
    })
    void theLawAndTheEnvironmentAgreeWithALiteralReceiver(
            String fading, int users, double residual, boolean shortPackets, UplinkModel.Method method) {
        int draws = 30_000;
        Scenario scenario = scenario(fading, users, residual, shortPackets);
        Problem problem = scenario.problem();
        UplinkModel law = new UplinkModel(new Receiver(scenario).uplink(), UplinkModel.Precision.usual(problem));
        UniformRandomProvider random = Seeds.stream(2);
        List<Fading.Sampler> samplers = scenario.links().stream()
                .map(link -> link.fading().start(random))
                .toList();
        EnvironmentBatch batch = new EnvironmentBatch(scenario, draws, 3);
        for (int number = problem.actionCount() - 1; number > 0; number -= problem.actionCount() / 5 + 1) {
            Transmission sent = problem.transmission(number);
            Action action = problem.actions().get(number);
            double[] literal = new double[sent.patternCount()];
            double[] played = new double[literal.length];
            batch.reset();
            batch.step(IntStream.generate(sent::number).limit(draws).toArray());
            for (int draw = 0; draw < draws; draw++) {
                literal[
                                sent.pattern(literal(
                                        scenario,
                                        action,
                                        samplers.stream()
                                                .mapToDouble(Fading.Sampler::nextGain)
                                                .toArray(),
                                        random))] +=
                        1.0 / draws;
                played[sent.pattern(batch.acks(draw))] += 1.0 / draws;
            }
            double[] chances = law.patterns(
                    sent, user -> SnrLaw.of(scenario.links().get(user).fading(), scenario.meanSnr(user)));

            assertThat(literal).containsExactly(chances, within(0.012));
            assertThat(played).containsExactly(chances, within(0.012));
        }
        assertThat(law.method()).isEqualTo(method);
    }

    /** The first is decoded when x ≥ γ(1 + y), and then the second when y ≥ γ; both are exponential. */
    @Test
    void theIntegralMatchesAClosedFormWithinItsStatedError() {
        Scenario scenario = scenario("rayleigh", 2, 0, false);
        Problem problem = scenario.problem();
        Transmission sent = problem.transmission(
                problem.actions().indexOf(new Action(List.of(0, 1), List.of(1.0, 0.3), List.of(1, 1))));
        double needed = Math.pow(2, 0.7) - 1;
        double first = scenario.meanSnr(0);
        double second = 0.3 * scenario.meanSnr(1);
        double rate = needed / first + 1 / second;
        UplinkModel law = new UplinkModel(new Receiver(scenario).uplink(), UplinkModel.Precision.usual(problem));

        double both = law.patterns(sent, user -> SnrLaw.of(Fading.rayleigh(), scenario.meanSnr(user)))[3];

        assertThat(both).isCloseTo(Math.exp(-needed / first - rate * needed) / second / rate, within(law.error()));
        assertThat(law.error()).isLessThan(1e-8);
    }
}

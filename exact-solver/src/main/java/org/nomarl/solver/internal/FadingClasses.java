package org.nomarl.solver.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nomarl.env.channel.Fading;
import org.nomarl.env.channel.Reports;
import org.nomarl.env.channel.Scenario;
import org.nomarl.env.channel.internal.GainLaw;
import org.nomarl.env.channel.internal.Services;
import org.nomarl.env.channel.internal.SnrLaw;
import org.nomarl.env.internal.Decibels;
import org.nomarl.models.FeatureGrid;
import org.nomarl.planning.internal.model.TransitionMatrix;

/**
 * Discretises one user's fading into classes: SNR bands or Markov states. A symbol is what a report shows of a class.
 *
 * @param cutsDb the ascending SNR thresholds between bands, unless the classes are Markov states
 * @param remembers whether the fading's memory is modelled, as opposed to its marginal law
 */
record FadingClasses(Scenario scenario, int user, Services services, double[] cutsDb, boolean remembers) {
    private Fading law() {
        return scenario.links().get(user).fading();
    }

    private int delay() {
        Reports reports = scenario.reports();
        return reports == null ? 0 : reports.delay();
    }

    private boolean showsStates() {
        Reports reports = scenario.reports();
        return reports != null && !reports.isQuantised() && law() instanceof GainLaw.Markov;
    }

    private int classCount() {
        return law() instanceof GainLaw.Markov markov && (remembers || showsStates())
                ? markov.gains().length
                : cutsDb.length + 1;
    }

    int symbolCount() {
        return showsStates() ? classCount() : cutsDb.length + 1;
    }

    /** The number of contexts at one mean SNR. */
    double count() {
        return classCount() * Math.pow(symbolCount(), Math.max(0, delay() - 1));
    }

    /** The approximate number of next contexts that can follow one context. */
    double movesPerContext() {
        return remembers && law().hasMemory() ? classCount() / 2.0 : 1;
    }

    /** The thresholds by which a policy's table divides this user's report. */
    double[] reportCuts() {
        return showsStates() || requireNonNull(scenario.reports()).isQuantised()
                ? IntStream.range(1, symbolCount())
                        .mapToDouble(level -> level - 0.5)
                        .toArray()
                : cutsDb;
    }

    /** A chain over the reports alone. It is only approximate where reports hide part of the channel's state. */
    FadingChain asShown(double meanSnr) {
        boolean hidden = law() instanceof GainLaw.Markov && !showsStates();
        if (!hidden && delay() <= (scenario.problem().isUplink() ? 0 : 1)) {
            return at(meanSnr);
        }
        FadingChain fresh = remembers && law() instanceof GainLaw.GaussMarkov fading
                ? GaussMarkovChain.of(fading.correlation(), services, meanSnr, cutsDb, reportsOfBands(), false)
                : law() instanceof GainLaw.Markov markov ? ofStates(markov, meanSnr) : ofBands(meanSnr);
        return hidden ? fresh.delayed(delay()).lumped(symbols()) : fresh.delayed(delay());
    }

    FadingChain at(double meanSnr) {
        FadingChain chain;
        if (remembers && law() instanceof GainLaw.GaussMarkov fading) {
            chain = GaussMarkovChain.of(fading.correlation(), services, meanSnr, cutsDb, reportsOfBands(), delay() > 0);
        } else {
            chain = law() instanceof GainLaw.Markov markov && (remembers || showsStates())
                    ? ofStates(markov, meanSnr)
                    : ofBands(meanSnr);
            chain = delay() > 0 && symbolCount() > 1 ? chain.oneSlotLate() : chain;
        }
        for (int delay = 1; delay < delay() && symbolCount() > 1; delay++) {
            chain = chain.anotherSlotLate(symbols());
        }
        return chain;
    }

    private double[] symbols() {
        return showsStates() ? IntStream.range(0, classCount()).asDoubleStream().toArray() : reportsOfBands();
    }

    private double[] reportsOfBands() {
        Reports reports = scenario.reports();
        int last = cutsDb.length;
        return IntStream.rangeClosed(0, last)
                .mapToDouble(band -> reports == null || reports.isQuantised() || last == 0
                        ? band
                        : band == 0
                                ? cutsDb[0] - 1
                                : band == last
                                        ? cutsDb[last - 1] + 1
                                        : Math.min(Math.nextDown(cutsDb[band]), (cutsDb[band - 1] + cutsDb[band]) / 2))
                .toArray();
    }

    private FadingChain ofBands(double meanSnr) {
        Services.Bands bands = services.bands(law(), meanSnr, cutsDb);
        double[] probabilities = bands.probabilities();
        return FadingChain.of(
                TransitionMatrix.of(probabilities.length, context -> probabilities),
                bands.misses(),
                probabilities,
                reportsOfBands(),
                FadingChain.inBands(law(), meanSnr, cutsDb));
    }

    private FadingChain ofStates(GainLaw.Markov markov, double meanSnr) {
        double[] snrs =
                Arrays.stream(markov.gains()).map(gain -> gain * meanSnr).toArray();
        FeatureGrid levels = new FeatureGrid(List.of(cutsDb));
        return FadingChain.of(
                TransitionMatrix.of(
                        snrs.length, state -> remembers ? markov.transitionsFrom(state) : markov.probabilities()),
                IntStream.range(0, services.count())
                        .mapToObj(service -> Arrays.stream(snrs)
                                .map(snr -> services.miss(service, snr))
                                .toArray())
                        .toArray(double[][]::new),
                markov.probabilities(),
                showsStates()
                        ? symbols()
                        : Arrays.stream(snrs)
                                .map(snr -> levels.interval(0, Decibels.of(snr)))
                                .toArray(),
                Arrays.stream(snrs).mapToObj(SnrLaw::at).toList()::get);
    }
}

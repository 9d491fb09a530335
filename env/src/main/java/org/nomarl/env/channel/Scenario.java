package org.nomarl.env.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.nomarl.env.InvalidInputException;
import org.nomarl.env.Problem;
import org.nomarl.env.internal.Checks;
import org.nomarl.env.internal.Json;
import org.nomarl.env.internal.ProblemFormat;

/** A problem together with its radio channel: one link per user. */
public record Scenario(
        String name, Problem problem, double slotSeconds, double bandwidthHz, double powerDbm, List<Link> links) {
    public Scenario {
        Checks.positive("slotSeconds", slotSeconds);
        Checks.positive("bandwidthHz", bandwidthHz);
        Checks.range("powerDbm", powerDbm, -300, 300);
        if (links.size() != problem.users().size()) {
            throw new InvalidInputException("links", "needs one entry per user");
        }
        links = List.copyOf(links);
    }

    /** The user's SNR at full power and mean fading, linear. */
    public double meanSnr(int user) {
        Link link = links.get(user);
        return link.gain() * Math.pow(10, (powerDbm - link.noiseDbm()) / 10);
    }

    /** Whether any link fades with memory, so that policies can only be scored by simulation. */
    public boolean hasMemory() {
        return links.stream().anyMatch(link -> link.fading().hasMemory());
    }

    public Scenario withMaxOutages(double... maxOutages) {
        return new Scenario(name, problem.withMaxOutages(maxOutages), slotSeconds, bandwidthHz, powerDbm, links);
    }

    /** The same scenario with these linear gains, one per user. */
    public Scenario withGains(double... gains) {
        if (gains.length != links.size()) {
            throw new InvalidInputException("gains", "needs one entry per user");
        }
        List<Link> changed = new ArrayList<>();
        for (Link link : links) {
            changed.add(new Link(gains[changed.size()], link.noiseDbm(), link.packetBits(), link.fading()));
        }
        return new Scenario(name, problem, slotSeconds, bandwidthHz, powerDbm, changed);
    }

    /** The same scenario with one fading law on every link. */
    public Scenario withFading(Fading fading) {
        List<Link> changed = links.stream()
                .map(link -> new Link(link.gain(), link.noiseDbm(), link.packetBits(), fading))
                .toList();
        return new Scenario(name, problem, slotSeconds, bandwidthHz, powerDbm, changed);
    }

    /** The scenario as saved policies record it. Measured values appear as a count and a digest. */
    public String toJson() {
        Json rules = ProblemFormat.write(problem, user -> {
            Link link = links.get(user);
            return new Json()
                    .put("gain", link.gain())
                    .put("noiseDbm", link.noiseDbm())
                    .put("packetBits", link.packetBits())
                    .put("fading", new TreeMap<>(link.fading().describe()));
        });
        return new Json()
                .put("name", name)
                .put("slotSeconds", slotSeconds)
                .put("bandwidthHz", bandwidthHz)
                .put("powerDbm", powerDbm)
                .putAll(rules)
                .toString();
    }
}

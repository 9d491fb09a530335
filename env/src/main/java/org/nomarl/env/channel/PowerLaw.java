package org.nomarl.env.channel;

import java.util.Map;
import org.nomarl.env.Checks;

record PowerLaw(double referenceGain, double exponent) implements PathLoss {
    PowerLaw {
        Checks.positive("referenceGain", referenceGain);
        Checks.positive("exponent", exponent);
    }

    @Override
    public double gain(double meters) {
        return referenceGain / Math.pow(meters, exponent);
    }

    @Override
    public Map<String, Object> describe() {
        return Map.of("model", "power-law", "referenceGain", referenceGain, "exponent", exponent);
    }
}

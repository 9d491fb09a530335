package org.nomarl.agents;

/** See {@link MultiplierUpdater#pid}. */
final class PidController implements MultiplierUpdater {
    private final double proportionalGain;
    private final double integralGain;
    private final double derivativeGain;
    private double integral;
    private double lastViolation;

    PidController(double proportionalGain, double integralGain, double derivativeGain) {
        this.proportionalGain = proportionalGain;
        this.integralGain = integralGain;
        this.derivativeGain = derivativeGain;
    }

    @Override
    public double update(double multiplier, double outage, double target, double unit) {
        double violation = DualAscent.violation(outage, target);
        double rise = Math.max(0, violation - lastViolation);
        lastViolation = violation;
        integral = Math.max(0, integral + integralGain * violation);
        return unit * Math.expm1(Math.max(0, proportionalGain * violation + integral + derivativeGain * rise));
    }
}

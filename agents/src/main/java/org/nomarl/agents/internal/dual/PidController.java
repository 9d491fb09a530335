package org.nomarl.agents.internal.dual;

/** PID Lagrangian control (Stooke et al., 2020), applied here to log(λ + unit) and the relative violation. */
public final class PidController implements Updater {
    private final double proportionalGain;
    private final double integralGain;
    private final double derivativeGain;
    private double integral = Double.NaN;
    private double lastViolation;

    public PidController(double proportionalGain, double integralGain, double derivativeGain) {
        this.proportionalGain = proportionalGain;
        this.integralGain = integralGain;
        this.derivativeGain = derivativeGain;
    }

    @Override
    public double update(double multiplier, double cost, double target, double unit) {
        double violation = DualAscent.violation(cost, target);
        double rise = Math.max(0, violation - lastViolation);
        lastViolation = violation;
        // The integral term starts at the initial multiplier, so that the controller takes over without a jump.
        integral = Math.max(
                0, (Double.isNaN(integral) ? Math.log1p(multiplier / unit) : integral) + integralGain * violation);
        return unit * Math.expm1(Math.max(0, proportionalGain * violation + integral + derivativeGain * rise));
    }
}

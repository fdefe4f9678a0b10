namespace Aftershock.Alerting.Rules;

public enum AlertMetric
{
    /// <summary>The probability of at least one event of the rule's magnitude, within its radius and horizon.</summary>
    Probability,

    /// <summary>The cell's rate of modelled events now, per day and km².</summary>
    Intensity,

    /// <summary>The expected number of events of the rule's magnitude, within its radius and horizon.</summary>
    Expected,

    /// <summary>That number over its long-term value.</summary>
    Ratio,

    /// <summary>The probability of the rule's intensity or more in the cell, within its horizon.</summary>
    Shaking,
}

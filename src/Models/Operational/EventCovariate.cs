namespace Aftershock.Models.Operational;

/// <summary>What is known of an earthquake when it happens. <see cref="RegressionTerm.ValueFor"/> defines each.</summary>
internal enum EventCovariate
{
    Base,
    Magnitude,
    Rupture,
    Depth,
    LogRateRatio,
    Setting,
    Small,
}

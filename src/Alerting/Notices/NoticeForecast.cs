namespace Aftershock.Alerting.Notices;

/// <summary>
/// The probability of an earthquake of at least a magnitude within a distance of the epicentre, now and in the long term.
/// </summary>
public sealed record NoticeForecast(double Magnitude, double RadiusKm, double HorizonHours, double Probability, double UsualProbability);

namespace Aftershock.Alerting.Messages;

/// <summary>The probability of an intensity or more in a town within the message's horizon, now and in the long term.</summary>
public sealed record TownShaking(string Town, int Mmi, double Probability, double UsualProbability);

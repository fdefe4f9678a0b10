namespace Aftershock.Models.Hazard;

/// <summary>The probability of an intensity or more at a place within a period, now and at the long-term rate of earthquakes.</summary>
public sealed record ShakingChance(int Mmi, double HorizonDays, double Probability, double UsualProbability);

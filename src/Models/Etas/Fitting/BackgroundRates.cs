namespace Aftershock.Models.Etas.Fitting;

/// <summary>The background μ u at each target, and how many events it expects in all.</summary>
internal sealed record BackgroundRates(double Mu, double[] Rates, double Expected);

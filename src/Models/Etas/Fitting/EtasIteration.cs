namespace Aftershock.Models.Etas.Fitting;

/// <summary>A point that the search reached. The background differs between iterations, so their likelihoods do not compare.</summary>
public sealed record EtasIteration(int Number, EtasParameters Parameters, double LogLikelihood);

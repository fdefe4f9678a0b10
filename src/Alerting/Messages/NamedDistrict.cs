namespace Aftershock.Alerting.Messages;

/// <summary>A regency, or another district of the layer.</summary>
public sealed record NamedDistrict(string Code, string Name);

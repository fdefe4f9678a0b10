namespace Aftershock.Host.Api;

internal sealed record EventFeature(string Type, string Id, PointGeometry Geometry, EventProperties Properties);

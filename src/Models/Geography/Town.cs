namespace Aftershock.Models.Geography;

public sealed record Town(string Name, GeoPoint Place, int Population);

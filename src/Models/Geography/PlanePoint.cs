namespace Aftershock.Models.Geography;

/// <summary>A place on a map, in km east and north of the map's centre.</summary>
internal readonly record struct PlanePoint(double X, double Y);

using Aftershock.Models.Geography;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>An event in the fit's own coordinates: days from the start, km on the map, magnitude above the threshold.</summary>
internal readonly record struct PlaneEvent(double Days, double X, double Y, double Excess)
{
    public PlanePoint Place => new(X, Y);
}

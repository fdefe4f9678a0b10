using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas;
using Aftershock.Models.Geography;

namespace Aftershock.Models.Triggers;

/// <summary>
/// One term of a triggered intensity: an Omori law times a spatial kernel. Every model's triggered intensity is a sum of these.
/// </summary>
internal readonly record struct Trigger(double Days, GeoPoint Place, OmoriLaw Omori, SpatialKernel Spatial)
{
    /// <summary>Returns the days since 2000, in which all triggers give their times.</summary>
    public static double ToDays(DateTimeOffset time) => (time - Origin).TotalDays;

    public static Trigger Classic(Earthquake quake, EtasParameters x, ModelledRange range)
    {
        var excess = quake.Magnitude - range.MinMagnitude;
        var distance = new SpatialKernel(x.ScaleKm2(excess), x.Q);
        return new Trigger(ToDays(quake.Time), quake.Epicentre, OmoriLaw.Density(x), distance).Times(x.Productivity(excess));
    }

    public Trigger Times(double factor) => this with { Omori = Omori with { K = Omori.K * factor } };

    /// <summary>Returns its rate per day and km² at a later time.</summary>
    public double Rate(double days, GeoPoint place) =>
        Omori.K * Math.Pow(days - Days + Omori.CDays, -Omori.P) * Spatial.Density(Place.OffsetOf(place));

    /// <summary>Returns its expected direct aftershocks between two times, anywhere.</summary>
    public double Count(double fromDays, double toDays) => Omori.Count(Math.Max(0, fromDays - Days), Math.Max(0, toDays - Days));

    private static DateTimeOffset Origin => new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
}

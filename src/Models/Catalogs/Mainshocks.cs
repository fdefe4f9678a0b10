namespace Aftershock.Models.Catalogs;

/// <summary>Finds the earthquakes that begin a sequence, as one would at the time: a later, larger one makes no difference.</summary>
internal static class Mainshocks
{
    /// <summary>The USGS's aftershock zone (Page et al. 2016), but at least 30 km, for errors of location.</summary>
    public static double ZoneRadiusKm(double magnitude) => Math.Clamp(Math.Pow(10, (0.69 * magnitude) - 3.22), 30, 2000);

    /// <summary>Selects those that are not in the zone of one at least as large in the year before. They must be oldest first.</summary>
    public static List<Earthquake> Select(IEnumerable<Earthquake> events, double minMagnitude)
    {
        var recent = new List<Earthquake>();
        var mainshocks = new List<Earthquake>();
        foreach (var quake in events.Where(quake => quake.Magnitude >= minMagnitude - 1e-6))
        {
            recent.RemoveAll(earlier => (quake.Time - earlier.Time).TotalDays > 365);
            var isAftershock = recent.Exists(earlier =>
                earlier.Magnitude >= quake.Magnitude && earlier.Epicentre.DistanceKm(quake.Epicentre) <= ZoneRadiusKm(earlier.Magnitude));
            if (!isAftershock)
            {
                mainshocks.Add(quake);
            }

            recent.Add(quake);
        }

        return mainshocks;
    }
}

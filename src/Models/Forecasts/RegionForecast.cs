using System.Collections.Concurrent;
using System.Collections.Immutable;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;

namespace Aftershock.Models.Forecasts;

/// <summary>
/// A region's forecast at one instant. It is immutable. Counts are of events at or above the model's threshold. They include the
/// aftershocks of events still to come, by the fast estimate of <see cref="SecondaryTriggeringFactor"/>.
/// </summary>
public sealed class RegionForecast
{
    private readonly ConcurrentDictionary<(double RadiusKm, double Magnitude), float[]> _leading = new();
    private readonly ConcurrentDictionary<double, float[]> _expected = new();

    internal RegionForecast()
    {
    }

    public required RegionGrid Grid { get; init; }

    public required RegionModel Model { get; init; }

    public required DateTimeOffset Time { get; init; }

    public required TimeSpan Horizon { get; init; }

    /// <summary>The modelled events in and near the region, oldest first.</summary>
    public required ImmutableSortedSet<Earthquake> Events { get; init; }

    /// <summary>The triggering events: <see cref="Events"/> and the somewhat smaller ones that trigger in an operational model.</summary>
    public required ImmutableSortedSet<Earthquake> Surroundings { get; init; }

    /// <summary>The mean intensity over each cell at <see cref="Time"/>, background included.</summary>
    public ReadOnlySpan<float> RatesPerDayPerKm2 => Rates;

    public ReadOnlySpan<float> BackgroundPerDayPerKm2 => Background.RatesPerDayPerKm2;

    /// <summary>The expected count in each whole cell, over the horizon.</summary>
    public ReadOnlySpan<float> ExpectedPerCell => Counts;

    /// <summary>The expected count in the region, over the horizon.</summary>
    public double Expected => Grid.Total(Counts);

    internal float[] Rates { get; init; } = [];

    internal float[] Counts { get; init; } = [];

    /// <summary>The part of each count that the background or a known earthquake causes directly.</summary>
    internal float[] DirectCounts { get; init; } = [];

    internal SecondaryTriggeringFactor Secondary { get; init; } = null!;

    internal BackgroundField Background { get; init; } = null!;

    /// <summary>Returns the Poisson probability of at least one event, when this many are expected.</summary>
    public static double Chance(double expected) => expected < 1e-9 ? expected : 1 - Math.Exp(-expected);

    /// <summary>Returns the factor that turns any count here into a count of events at or above another magnitude.</summary>
    public double ShareAbove(double magnitude) => Model.MagnitudeLaw.ShareAbove(magnitude);

    /// <summary>Returns the probability of one or more events of at least a magnitude in the region, over the horizon.</summary>
    public double ChanceOf(double magnitude) => Chance(Leading(Grid.Total(DirectCounts), Expected, magnitude));

    /// <summary>
    /// Returns, for each whole cell, the expected number of events that reach a magnitude and have no ancestor in the horizon that did.
    /// Their <see cref="Chance"/> is the probability of any such event, since the aftershocks of one add nothing to that.
    /// </summary>
    public float[] LeadingPerCell(double magnitude)
    {
        var perDirect = (float)Leading(1, 0, magnitude);
        var perTotal = (float)Leading(0, 1, magnitude);
        return Arrays.Blend(perDirect, DirectCounts, perTotal, Counts);
    }

    /// <summary>Returns <see cref="LeadingPerCell"/> summed within a distance of each cell's centre.</summary>
    public ReadOnlySpan<float> LeadingWithin(double radiusKm, double magnitude) =>
        _leading.GetOrAdd((radiusKm, magnitude), key => CircleSum.Compute(Grid.Cells, LeadingPerCell(key.Magnitude), key.RadiusKm));

    /// <summary>Returns the expected count within a distance of each cell's centre, over the horizon.</summary>
    public ReadOnlySpan<float> ExpectedWithin(double radiusKm) =>
        _expected.GetOrAdd(radiusKm, km => CircleSum.Compute(Grid.Cells, Counts, km));

    /// <summary>Returns the expected count within a distance of one cell's centre, over the horizon, at the long-term rate.</summary>
    public double UsualWithin(int cell, double radiusKm) => Background.LongTermPerDayWithin(radiusKm)[cell] * Horizon.TotalDays;

    /// <summary>
    /// Returns the probability of an event of at least a magnitude within a distance of a cell's centre: now, and at the long-term rate.
    /// </summary>
    public (double Now, double Usual) ChancesWithin(int cell, double radiusKm, double magnitude) => (
        Chance(LeadingWithin(radiusKm, magnitude)[cell]),
        Chance(ShareAbove(magnitude) * UsualWithin(cell, radiusKm)));

    /// <summary>
    /// Returns the earthquake of the past year that best explains the forecast round a place. It is the largest of those that contribute at
    /// least a share of the highest contribution. The highest itself often comes from a small event of the last few minutes.
    /// </summary>
    public Earthquake? MainTrigger(GeoPoint place, double radiusKm, double leastShare = 0.1)
    {
        var recent = Events.Reverse().TakeWhile(quake => (Time - quake.Time).TotalDays < 365);
        var shares = recent.Select(quake => (Quake: quake, Share: Contribution(quake, place, radiusKm))).ToList();
        var minContribution = shares.Select(x => x.Share).DefaultIfEmpty().Max() * leastShare;
        return shares.Where(x => x.Share >= minContribution).Select(x => x.Quake).MaxBy(quake => quake.Magnitude);
    }

    private double Leading(double direct, double total, double magnitude) =>
        ShareAbove(magnitude) * double.Lerp(direct, total, Secondary.ShareDescendedUnder(magnitude));

    private double Contribution(Earthquake quake, GeoPoint place, double radiusKm)
    {
        var x = Model.Parameters;
        var excess = quake.Magnitude - Model.Range.MinMagnitude;
        var ageDays = (Time - quake.Time).TotalDays;
        var distanceKm = quake.Epicentre.DistanceKm(place);

        // Averaging over the circle widens the kernel by about the circle's size.
        var scale = x.ScaleKm2(excess) + (radiusKm * radiusKm);
        var density = Math.Pow(1 + (distanceKm * distanceKm / scale), -x.Q) / scale;
        return x.Productivity(excess) * (x.ShareAfter(ageDays) - x.ShareAfter(ageDays + Horizon.TotalDays)) * density;
    }
}

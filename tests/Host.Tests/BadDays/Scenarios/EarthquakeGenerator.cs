using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Tests.BadDays;

/// <summary>Draws the true sequences and the false earthquakes of one episode.</summary>
internal sealed class EarthquakeGenerator(Random random, Tally tally)
{
    public const string ForeshockSuffix = "-foreshock";

    private const int BackgroundCount = 16;
    private const int MaxAftershocks = 20;

    // The checks tell earthquakes apart by their times.
    private static readonly TimeSpan MinTimeApart = TimeSpan.FromMinutes(3);

    // The true forecast only falls during the last day, so that the checks know which levels an office may have at the end.
    private static readonly DateTimeOffset LastTime = Scenario.End.AddDays(-1.25);

    private readonly List<Earthquake> _drawn = [];

    public List<Earthquake> DrawTruth()
    {
        for (var i = 0; i < BackgroundCount; i++)
        {
            var place = random.Move(Scenario.Region.Bounds.Centre, random.Between(0, 250));
            TryAdd(DrawTime(1 - Scenario.HistoryDays), place, 30, random.Between(4.5, 5.1));
        }

        for (var left = random.Next(2, 5); left > 0; left--)
        {
            AddSequence();
        }

        tally.Add("World", "true earthquakes", _drawn.Count);
        return [.. _drawn.Order(Earthquake.ByTime)];
    }

    public List<Earthquake> DrawFalseEarthquakes()
    {
        var trueCount = _drawn.Count;
        for (var left = random.Next(3); left > 0; left--)
        {
            if (random.Chance(0.2))
            {
                TryAdd(DrawTime(0.1), new GeoPoint(-4, 122.5), 20, 9);
            }
            else
            {
                TryAdd(DrawTime(0.1), DrawSite(), 15, random.Between(6.6, 7.8));
            }
        }

        tally.Add("World", "false earthquakes", _drawn.Count - trueCount);
        return _drawn[trueCount..];
    }

    private DateTimeOffset DrawTime(double firstDay) =>
        Scenario.Start.AddDays(random.Between(firstDay, Scenario.Days - Scenario.CalmDays - 0.25));

    private GeoPoint DrawSite() => random.Move(random.Chance(0.5) ? Scenario.WestSite : Scenario.EastSite, random.Between(0, 25));

    private void AddSequence()
    {
        var isDeep = random.Chance(0.08);
        var magnitude = random.Chance(0.2) ? 5.9 : random.Between(6.6, 7.6);
        if (TryAdd(DrawTime(0.1), DrawSite(), isDeep ? 90 : 20, magnitude) is not { } mainshock)
        {
            return;
        }

        tally.Add("World", "true sequences");
        if (mainshock.Magnitude >= 6.6 && random.Chance(0.2))
        {
            _drawn.Add(mainshock with { Id = mainshock.Id + ForeshockSuffix, Time = mainshock.Time.AddSeconds(-12), Magnitude = 5 });
        }

        // Omori's law with p = 1, and Gutenberg and Richter's with b = 1.
        var count = isDeep ? 0 : Math.Min(MaxAftershocks, random.Between(0.5, 1.5) * Math.Pow(10, mainshock.Magnitude - 6));
        for (var i = 0; i < count; i++)
        {
            var time = mainshock.Time + random.Duration(5, 10 * 24 * 60);
            var size = Math.Min(mainshock.Magnitude - 0.4, 4.5 - Math.Log10(1 - random.NextDouble()));
            TryAdd(time, random.Move(mainshock.Epicentre, random.Between(0, 25)), 15, size);
        }
    }

    private Earthquake TryAdd(DateTimeOffset time, GeoPoint place, double depthKm, double magnitude)
    {
        if (time > LastTime || _drawn.Exists(other => (other.Time - time).Duration() < MinTimeApart))
        {
            return null;
        }

        var wholeSeconds = DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds());
        _drawn.Add(new Earthquake($"q{_drawn.Count}", wholeSeconds, place, depthKm, Math.Round(magnitude, 1)));
        return _drawn[^1];
    }
}
